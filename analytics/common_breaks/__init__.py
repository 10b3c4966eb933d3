"""Systems of joined segmented trends (Kim, Oka, Estrada and Perron 2017).

A vector of dates lists the first series' breaks in order, then the second's, and so on. A date k
is the last period of the old regime, counting t = 1..T. Data are draws × series × time, and the
observed sample is a batch of one.
"""
