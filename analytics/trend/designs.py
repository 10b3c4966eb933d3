"""Monte Carlo checks of the confidence sets, the slopes' intervals and the choice of breaks."""

import numpy as np

from analytics.arrays import Floats
from analytics.autoregression import filter_innovations
from analytics.experiments import Design, Row, means
from analytics.long_run_variance import Smoothing
from analytics.trend.asymptotic import estimated_date_margins, known_date_margins
from analytics.trend.fit import TrendFit, fit_at
from analytics.trend.inference import Inference, infer
from analytics.trend.noise import Resampling
from analytics.trend.search import LEAST_REGIME, best_dates
from analytics.trend.selection import most_to_try, select_breaks
from analytics.trimming import shortest_regime

_LEVEL = 0.95
_TRIM = 0.1
_MOST_BREAKS = 5
_NOISE_DEVIATION = 0.5
_BREAK_FRACTION = 0.6

_RANGES = {"observations": (30, 1000), "ar": (-0.9, 0.95), "slope_change": (0, 1)}
_SCHEMES = {"scheme": ("autoregressive", "wild", "blocks")}
_WORLD = "The slope changes 60% of the way through; the AR(1) noise has standard deviation 0.5."


def _true_date(row: Row) -> int:
    return round(_BREAK_FRACTION * int(row["observations"]))


def _series(row: Row, generator: np.random.Generator) -> Floats:
    length, ar = int(row["observations"]), row["ar"]
    innovations = generator.standard_normal(length)
    innovations[1:] *= np.sqrt(1 - ar**2)  # a stationary start, and a variance of 1 throughout
    hinge = np.maximum(np.arange(1, length + 1) - _true_date(row), 0)
    noise = _NOISE_DEVIATION * filter_innovations(innovations, ar)
    return row.get("slope_change", 0) * hinge + noise


def _shortest(values: Floats) -> int:
    return shortest_regime(len(values), _TRIM, LEAST_REGIME)


def _seed(generator: np.random.Generator) -> int:
    return int(generator.integers(2**32))


def _one_break(row: Row, generator: np.random.Generator) -> tuple[TrendFit, Inference]:
    values = _series(row, generator)
    fit = fit_at(values, best_dates(values, 1, _shortest(values)).dates)
    resampling = Resampling(199, _seed(generator), row["scheme"])
    return fit, infer(values, fit, _shortest(values), _LEVEL, Smoothing(), resampling)


def _date_coverage(row: Row, generator: np.random.Generator) -> list[float]:
    (found,) = _one_break(row, generator)[1].dates
    members, normal, truth = found.confidence_set, found.normal_interval, _true_date(row)
    assert members is not None
    assert normal is not None
    return [truth in members, normal.first <= truth <= normal.last, len(members)]


def _slope_coverage(row: Row, generator: np.random.Generator) -> list[float]:
    fit, inference = _one_break(row, generator)
    bootstrap, known = inference.margins, inference.known_date_margins
    assert bootstrap is not None
    assert known is not None
    normal = estimated_date_margins(fit, inference.long_run_variance, _LEVEL)
    slope_error = abs(fit.slopes[-1] - row["slope_change"])
    change_error = abs(fit.slope_changes[0] - row["slope_change"])
    covered = [slope_error <= margins.slopes[-1] for margins in (bootstrap, normal, known)]
    return [*covered, change_error <= bootstrap.changes[0]]


def _automatic_count(row: Row, generator: np.random.Generator) -> list[float]:
    values = _series(row, generator)
    most = most_to_try(len(values), _shortest(values), _MOST_BREAKS)
    resampling = Resampling(99, _seed(generator), row["scheme"])
    chosen = select_breaks(values, most, _shortest(values), _LEVEL, resampling)
    criteria = [one for one in chosen.criteria if one]
    scores = np.array([[one.bic_autoregressive, one.bic, one.lwz] for one in criteria])
    return [chosen.breaks > 0, chosen.breaks == 1, *(scores.argmin(axis=0) > 0)]


def _false_alarms(row: Row, generator: np.random.Generator) -> list[float]:
    values, seed = _series(row, generator), _seed(generator)
    white, red = (
        select_breaks(values, 1, _shortest(values), _LEVEL, resampling)
        for resampling in (Resampling(99, seed, ar_order=0), Resampling(99, seed))
    )
    fit = red.fits[1]
    textbook = known_date_margins(fit, fit.ssr / (len(values) - 3), _LEVEL)
    return [abs(fit.slope_changes[0]) > textbook.changes[0], white.breaks, red.breaks]


def _row(observations: int, ar: float, change: float, scheme: str = "autoregressive") -> Row:
    return {"observations": observations, "ar": ar, "slope_change": change, "scheme": scheme}


_COVERAGE_ROWS = [
    *(_row(100, ar, change) for change in (0.03, 0.1, 0.2) for ar in (0, 0.4, 0.7)),
    *(_row(100, 0.7, 0.1, scheme) for scheme in ("wild", "blocks")),
]

DESIGNS = (
    Design(
        name="trend-date-coverage",
        title="Does a 95% confidence set hold the true date?",
        description="How often the bootstrap set (199 draws) and the paper's normal interval cover "
        f"the date of one break. {_WORLD}",
        rows=_COVERAGE_ROWS,
        ranges=_RANGES | _SCHEMES,
        replicate=_date_coverage,
        summarise=means("bootstrap set covers", "normal interval covers", "dates in the set"),
        replications=400,
    ),
    Design(
        name="trend-slope-coverage",
        title="Does a 95% interval hold the true slope?",
        description="How often three intervals cover the slope after an estimated break, and how "
        f"often the bootstrap's (199 draws) covers the change in slope. {_WORLD}",
        rows=_COVERAGE_ROWS[3:],
        ranges=_RANGES | _SCHEMES,
        replicate=_slope_coverage,
        summarise=means(
            "bootstrap interval covers",
            "normal interval covers",
            "known-date interval covers",
            "change in slope covered",
        ),
        replications=400,
    ),
    Design(
        name="trend-automatic-count",
        title="How often is a break found, with and without one?",
        description="The automatic choice among 0 to 5 breaks (5% tests, 99 draws), beside three "
        f"information criteria. With no change in slope, every find is false. {_WORLD}",
        rows=[
            *(_row(100, ar, 0) for ar in (0, 0.5, 0.8)),
            _row(50, 0.5, 0),
            *(_row(100, 0.5, change) for change in (0.03, 0.1)),
        ],
        ranges=_RANGES | _SCHEMES,
        replicate=_automatic_count,
        summarise=means(
            "tests find a break",
            "tests find exactly one",
            "quick rule finds a break",
            "BIC finds a break",
            "LWZ finds a break",
        ),
        replications=200,
    ),
    Design(
        name="trend-red-noise",
        title="How often does red noise pass for a change in trend?",
        description="AR(1) noise with no break, and three 5% tests for one. The textbook t test "
        "ignores that its date was searched for. The second test allows for the search but takes "
        "the noise as white. The third allows for both.",
        rows=[{"observations": 100, "ar": ar} for ar in (0, 0.3, 0.5, 0.7, 0.9)],
        ranges={setting: _RANGES[setting] for setting in ("observations", "ar")},
        replicate=_false_alarms,
        summarise=means(
            "textbook test rejects", "white-noise test rejects", "red-noise test rejects"
        ),
        replications=300,
    ),
)
