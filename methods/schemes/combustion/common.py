"""What boilers and generators share."""

FAMILY = "Котельные и генераторы"
RECALLED = "† по памяти языковой модели"
