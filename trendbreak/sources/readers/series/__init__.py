"""Stage 5: from moments and numbers to series, or to events."""
