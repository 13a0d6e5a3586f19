"""From an outline to one area of square cells."""
