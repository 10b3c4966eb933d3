"""The functions that `trendbreak` offers: one for each analysis, `read` and `catalog`.

An analysis' function has its spec's fields as arguments, with version 2's defaults, and
`tests/api/test_signatures.py` holds the two in step.
"""
