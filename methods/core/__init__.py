"""What a scheme is written with and run by."""
