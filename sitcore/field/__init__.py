"""Releases in batches: their size, duration, cost and safety."""
