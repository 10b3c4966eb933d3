"""Breaks in coefficients and in variance, jointly (Perron, Yamamoto and Zhou 2020)."""
