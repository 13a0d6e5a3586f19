"""From a daily rate to a field programme."""
