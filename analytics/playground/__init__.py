"""Data whose truth is known, for teaching."""
