"""Joined segmented trends of one series (Kim, Oka, Estrada and Perron 2017, with n = 1).

A break date k is the last period of the old regime, counting t = 1..T.
"""
