"""One run of the certifier, from its plan to its certificate."""
