"""A writer for each format, and the blocks that they all take."""
