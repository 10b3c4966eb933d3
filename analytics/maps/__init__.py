"""Trends and bends in every cell of a gridded field, with false discoveries controlled."""
