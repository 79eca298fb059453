"""A street network as a whole: its spreadsheet of sections and flows, and its split by driving mode."""
