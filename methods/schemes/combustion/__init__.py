"""Sources that burn fuel for heat or power."""
