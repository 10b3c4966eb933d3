"""Tests for a shift in trend that hold whatever the serial correlation (Vogelsang 1999)."""
