"""Turns spreadsheets, GIS layers and movement matrices into a scenario. See `landscape`."""
