"""What columns mean where a heading is not enough, and values that take several columns."""
