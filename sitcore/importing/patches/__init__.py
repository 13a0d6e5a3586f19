"""From records to patches."""
