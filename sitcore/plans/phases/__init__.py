"""Batches that change from one phase of a programme to the next."""
