"""From records to what traps caught."""
