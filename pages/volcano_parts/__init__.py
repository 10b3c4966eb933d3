"""The controls that only the volcano page has."""
