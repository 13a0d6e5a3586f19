"""Points and polygons, the systems of their coordinates, and the land that they cover."""
