"""Makes a POST safe to repeat."""
