"""Ratios of linear trend slopes (Vogelsang and Nawaz 2016)."""
