"""Reading files as they come, a line at a time."""
