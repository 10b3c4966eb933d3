"""Stage 4: from the other columns to numbers, with their units and missing values."""
