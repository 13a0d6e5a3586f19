"""A programme's own catches: what they show, what they forecast, and a corrected plan."""
