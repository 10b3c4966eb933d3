"""Designed break-indicator saturation (Pretis, Schneider, Smerdon and Hendry 2016).

Positions count from 0 here, and an indicator's position is the first period that it affects.
"""
