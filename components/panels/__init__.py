"""One module a panel: its layout, and the tasks that fill it."""
