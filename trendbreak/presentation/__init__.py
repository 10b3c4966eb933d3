"""How results are shown: words, charts, tables and reports."""
