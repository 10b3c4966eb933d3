"""The moving-block bootstrap (Künsch 1989) of residuals, a vector or a T × n matrix."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from analytics.arrays import Floats
from analytics.errors import InputError
from analytics.long_run_variance import andrews_bandwidth


@dataclass(frozen=True, eq=False)
class MovingBlocks:
    residuals: Floats
    length: int

    def simulate(self, generator: np.random.Generator, count: int) -> Floats:
        """`count` draws, each of blocks picked with replacement and laid end to end."""
        periods = len(self.residuals)
        blocks = math.ceil(periods / self.length)
        starts = generator.integers(0, periods - self.length + 1, (count, blocks, 1))
        picks = (starts + np.arange(self.length)).reshape(count, -1)[:, :periods]
        return self.residuals[picks]


def moving_blocks(
    residuals: Floats, length: int | Literal["auto"] = "auto", field: str = "block_length"
) -> MovingBlocks:
    """Blocks weigh autocovariances as Bartlett's kernel does, so "auto" is Andrews' bandwidth."""
    periods = len(residuals)
    longest = max(periods // 3, 1)
    if length == "auto":
        wanted = max(andrews_bandwidth(residuals, "bartlett"), periods ** (1 / 3))
        length = min(math.ceil(wanted), longest)
    elif length > longest:
        raise InputError(
            f"Blocks of {length} are too long to shuffle {periods} observations. "
            f"Choose a length of at most {longest}.",
            field,
        )
    return MovingBlocks(residuals - residuals.mean(axis=0), length)
