"""Measure `trend_map` on control runs and on simulated noise, for docs/validation/."""

import argparse
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import xarray as xr
from scipy.ndimage import gaussian_filter
from scipy.signal import lfilter

import trendbreak
from analytics.arrays import Floats
from analytics.maps.cells import analyse_cells
from analytics.maps.outcomes import STATISTICS, CellRules
from scripts.real_noise.stretches import FIRST_YEAR, LENGTHS, Stretches, read_stretches
from scripts.validation_pages import page_of, rewrite, table
from trendbreak.analyses.trend_map.result import TrendMapResult
from trendbreak.locations import ROOT

BEND = 0.3
_ROWS, _COLUMNS = 20, 40
_SMOOTHING_CELLS = 3
_LEVELS = (0.1, 0.05, 0.01, 0.001)

Noise = Callable[[Floats, np.random.Generator], Floats]
"""From stretches, a row each, to years × rows × columns."""


def independent(stretches: Floats, generator: np.random.Generator) -> Floats:
    """Each stretch once, with either sign, in a random order."""
    count = len(stretches) // 4 * 4
    signs = generator.choice([-1.0, 1.0], (count, 1))
    return (generator.permutation(stretches)[:count] * signs).T.reshape(-1, 4, count // 4)


def correlated(stretches: Floats, generator: np.random.Generator) -> Floats:
    """Each cell mixes all the stretches, with weights of length 1 that vary smoothly in space."""
    white = generator.standard_normal((len(stretches), _ROWS, _COLUMNS))
    weights = gaussian_filter(white, (0, _SMOOTHING_CELLS, _SMOOTHING_CELLS), mode="wrap")
    return np.tensordot(stretches.T, weights / np.linalg.norm(weights, axis=0), axes=1)


def mapped(values: Floats) -> xr.Dataset:
    years, rows, columns = map(np.arange, values.shape)
    field = xr.DataArray(
        values, {"year": FIRST_YEAR + years, "lat": rows * 1.0, "lon": columns * 1.0}
    )
    result = trendbreak.run({"analysis": "trend_map", "field": field})
    assert isinstance(result, TrendMapResult)
    return result.to_xarray()


def planted_rates(stretches: Floats, noise: Noise, fields: int) -> dict[str, float]:
    """Means over fields, with bends in a quarter of the rows, and over the same fields without."""
    generator, bend = np.random.default_rng(0), Stretches(stretches, "slow").bend(BEND)
    rates = []
    for _ in range(fields):
        values = noise(stretches, generator)
        planted = np.zeros(values.shape[1:], dtype=bool)
        planted[: len(planted) // 4] = True
        found = mapped(values + bend[:, None, None] * planted)["break_found"].values
        false = (found & ~planted).sum() / max(found.sum(), 1)
        rates.append([found[planted].mean(), false, mapped(values)["break_found"].values.any()])
    names = ("Planted bends found", "Finds that are false", "Maps with a find where none is true")
    return dict(zip(names, np.mean(rates, axis=0).tolist(), strict=True))


def simulated_noises(years: int, cells: int) -> Iterator[tuple[str, Floats]]:
    generator = np.random.default_rng(0)

    def red(coefficient: float) -> Floats:
        shocks = generator.standard_normal((years, cells))
        shocks[1:] *= np.sqrt(1 - coefficient**2)
        return lfilter([1], [1, -coefficient], shocks, axis=0)

    yield "White", red(0)
    yield "AR(1), 0.5", red(0.5)
    yield (
        "AR(1), 0.3, with a third of the variance in 15-year swings",
        (red(0.3) + np.sqrt(0.5) * red(np.exp(-1 / 15))),
    )
    yield "AR(1), 0.3, with two thirds in 40-year swings", red(0.3) + 2**0.5 * red(np.exp(-1 / 40))
    yield "A random walk, which is beyond the noise model", red(0).cumsum(axis=0)
    yield "Skewed, as dry-land rain (gamma, shape 1)", generator.gamma(1, size=(years, cells))
    yield "Heavy tails (Student, 4 degrees)", generator.standard_t(4, (years, cells))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=Path, default=ROOT.parent / "shared" / "control-runs.csv")
    parser.add_argument("--fields", type=int, default=100)
    parser.add_argument("--cells", type=int, default=100_000)
    given = parser.parse_args()
    columns = {}
    for length in LENGTHS:
        stretches = read_stretches(given.runs, length)
        for noise in (independent, correlated):
            title = f"{noise.__name__.capitalize()}, {length} years"
            columns[title] = planted_rates(stretches, noise, given.fields)
    names = next(iter(columns.values()))
    planted = [[name, *(f"{rates[name]:.2f}" for rates in columns.values())] for name in names]
    nulls = []
    for name, values in simulated_noises(100, given.cells):
        p_values = analyse_cells(values, CellRules(FIRST_YEAR))[list(STATISTICS).index("p_break")]
        nulls.append([name, *(f"{(p_values <= level).mean():.4f}" for level in _LEVELS)])
    tables = {
        "planted": table(["Noise in space", *columns], planted),
        "nulls": table(["Share of cells with p at most", *map(str, _LEVELS)], nulls),
    }
    for marker, text in tables.items():
        print(text)
        rewrite(page_of("trend_map"), marker, text)


if __name__ == "__main__":
    main()
