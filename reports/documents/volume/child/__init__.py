"""Runs in a child process, and imports nothing of the product."""
