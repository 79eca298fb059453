"""The readers that run in a child process. It imports them as `child`, so it starts without the rest of `methods`."""
