"""From records, or a matrix, to links."""
