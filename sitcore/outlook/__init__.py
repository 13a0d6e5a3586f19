"""Plausible worlds: the range of a programme's outcomes, before the first release and after it."""
