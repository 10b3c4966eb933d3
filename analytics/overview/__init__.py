"""One answer for a series: its shape, what could have gone unseen, and the classical tests."""
