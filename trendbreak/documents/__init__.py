"""A result as something to keep: a report, and the Python that reproduces it."""
