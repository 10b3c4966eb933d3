"""Stage 1: from a file's bytes to text, or straight to tables."""
