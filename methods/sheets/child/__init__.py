"""What runs in the child process. It is imported there as `child`, so it starts without the rest of `methods`."""
