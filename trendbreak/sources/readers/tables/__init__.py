"""Stage 2: from lines of text to tables, with the names of their columns."""
