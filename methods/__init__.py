"""The calculation: a pure Python engine, its schemes and their tables."""

__version__ = "1.1.0"
