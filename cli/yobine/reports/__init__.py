"""A certificate in the forms that leave the terminal: HTML, JUnit XML and pytest's results."""
