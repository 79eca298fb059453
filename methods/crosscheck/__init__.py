"""Figures from a report made elsewhere: how closely they compare with ours, and why they differ."""
