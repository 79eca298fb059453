"""Finds our tables in a text and compares their cells. docs/checking.md gives the rules."""
