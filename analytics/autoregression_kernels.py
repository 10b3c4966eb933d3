"""The loops under `analytics.autoregression`. Arrays are draws × series × time."""

import numpy as np

from analytics.arrays import Floats
from analytics.compiled import compiled
from analytics.sums import dot


@compiled
def recurse(coefficients: Floats, paths: Floats) -> None:
    """Turn innovations into the process, in place. The first p periods are the starting values."""
    order, width, _ = coefficients.shape
    for path in paths:
        for t in range(order, path.shape[1]):
            for i in range(width):
                value = path[i, t]
                for lag in range(order - 1, -1, -1):
                    for j in range(width):
                        value += coefficients[lag, i, j] * path[j, t - 1 - lag]
                path[i, t] = value


@compiled
def lag_products(paths: Floats, order: int) -> Floats:
    """Each draw's Σ z_t z_t′ over t > p, where z_t stacks u_t, u_t−1, …, u_t−p."""
    count, width, length = paths.shape
    size = (order + 1) * width
    products = np.empty((count, size, size))
    for draw in range(count):
        path = paths[draw]
        for row in range(size):
            for column in range(row, size):
                near, i = divmod(row, width)
                far, j = divmod(column, width)
                if near == 0:
                    total = dot(path[i, order:], path[j, order - far :])
                else:  # the sum one lag nearer, moved back by a period
                    total = products[draw, row - width, column - width]
                    total += path[i, order - near] * path[j, order - far]
                    total -= path[i, length - near] * path[j, length - far]
                products[draw, row, column] = products[draw, column, row] = total
    return products
