"""One cell as a number, a share, an angle, a date, an answer or a position."""
