"""Every write of submissions, and of what surrounds a draft."""
