"""Specs: the JSON that says which series, which method and which settings."""
