"""Steps that prepare a series: pure functions from series to series."""
