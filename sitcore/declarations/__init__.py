"""What can be declared of a value: its range, its unit, and how it follows from others."""
