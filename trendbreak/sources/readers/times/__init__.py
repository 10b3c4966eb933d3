"""Stage 3: from a table's time columns to the moment of each row."""
