"""Every write of organisations, members and accounts."""
