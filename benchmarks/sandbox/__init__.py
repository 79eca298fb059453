"""Throw-away servers and installations on this machine, for the benchmark and the tests."""
