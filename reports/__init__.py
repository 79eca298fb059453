"""Documents built from results, and their writers."""
