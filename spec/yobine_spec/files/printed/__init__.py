"""Reading a price table as a notice prints it."""
