"""The inner product for compiled code."""

from analytics.arrays import Floats
from analytics.compiled import compiled


@compiled
def dot(left: Floats, right: Floats) -> float:
    """Over the length of `left`. Four running sums keep the processor busy, in a fixed order."""
    a = b = c = d = 0.0
    whole = len(left) // 4
    for block in range(whole):
        t = 4 * block
        a += left[t] * right[t]
        b += left[t + 1] * right[t + 1]
        c += left[t + 2] * right[t + 2]
        d += left[t + 3] * right[t + 3]
    for t in range(4 * whole, len(left)):
        a += left[t] * right[t]
    return (a + b) + (c + d)
