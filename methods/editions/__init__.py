"""Editing, checking, comparing and exchanging coefficient editions. Pure Python."""
