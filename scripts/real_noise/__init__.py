"""Each analysis on real climate noise. A module's `measure(stretches)` yields its rows."""
