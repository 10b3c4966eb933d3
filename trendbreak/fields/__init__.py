"""Gridded fields: where they come from, how they are read, and the series that they give."""
