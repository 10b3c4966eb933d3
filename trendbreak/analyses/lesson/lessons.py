"""The lessons. Each is a setting of the playground beside one row of a Monte Carlo design."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

Settings = dict[str, Any]


class Dial(NamedTuple):
    """The one thing to move."""

    label: str
    least: float
    most: float
    step: float
    usual: float


class Scene(NamedTuple):
    """Settings of the playground, of its method, and of the experiment."""

    playground: Settings
    method: Settings
    experiment: Settings


@dataclass(frozen=True)
class Lesson:
    """`rates` completes "In 200 such series, …", and `measures` names the design's rates.

    `nominal` is the rate that a method promises. `charts` are the method's figures to show.
    `opening_seed` picks the illustration that the page opens on; the rates do not depend on it.
    """

    title: str
    question: str
    story: str
    notice: str
    dial: Dial
    scene: Callable[[float], Scene]
    rates: str
    measures: Mapping[str, str]
    nominal: float | None = 0.05
    charts: tuple[str, ...] = ()
    opening_seed: int = 0


def _red_noise(persistence: float) -> Scene:
    return Scene(
        {"method": "trend", "break_size": 0, "persistence": persistence},
        {"breaks": 1},
        {"design": "trend-red-noise", "ar": persistence},
    )


def _slow_swings(share: float) -> Scene:
    return Scene(
        {"method": "trend", "break_size": 0, "slow_share": share},
        {"max_breaks": 1},
        {"design": "swings-for-breaks", "slow_share": share},
    )


def _start_year(year: float) -> Scene:
    return Scene(
        {"method": "trend", "observations": 45, "break_size": 0, "slope": 0.18},
        {"max_breaks": 1},
        {"design": "picked-start-year", "ar": 0.3, "window": 2021 - int(year)},
    )


def _coverage(persistence: float) -> Scene:
    row = {"ar": persistence, "slope_change": 0.03, "scheme": "autoregressive"}
    return Scene(
        {"method": "trend", "break_size": 1.2, "persistence": persistence},
        {"breaks": 1},
        {"design": "trend-date-coverage", **row},
    )


def _bootstrap(persistence: float) -> Scene:
    # The design's noise has a long-run variance of 1, and the playground's a variance of 1.
    size = 10 * ((1 + persistence) / (1 - persistence)) ** 0.5
    world = {"break_size": size, "break_at": 0.5, "persistence": persistence, "correlation": 0}
    row = {"slope_change": 0.5, "ar": persistence, "correlation": 0}
    return Scene(
        {"method": "common_breaks", **world},
        {"trim": 0.05},
        {"design": "kim-tables-1-to-3", **row},
    )


def _saturation(percent: float) -> Scene:
    return Scene(
        {"method": "saturation", "break_size": 6, "break_at": 0.24, "persistence": 0},
        {"search": "split_half", "ar": 0, "alpha": percent / 100, "cooling_only": False},
        {"design": "pretis-table-2", "size": 6, "alpha": percent / 100},
    )


def _variance(factor: float) -> Scene:
    return Scene(
        {
            "method": "mean_variance",
            "break_size": 0,
            "break_at": 0.75,
            "persistence": 0,
            "variance_shift": factor,
        },
        {"coefficient_breaks": 1, "variance_breaks": 0},
        {"design": "variance-for-mean", "variance_shift": factor},
    )


def _two_rays(per_century: float) -> Scene:
    # The design's denominator has noise of standard deviation 2 / √3.
    row = {"observations": 50, "denominator_slope": round(per_century / 100 * 2 / 3**0.5, 6)}
    world = {"observations": 50, "slope": per_century / 100, "persistence": 0.5}
    return Scene(
        {"method": "trend_ratio", **world},
        {"bandwidth": {"b": 0.1}},
        {"design": "vogelsang-nawaz-table-3", **row},
    )


_PERSISTENCE = "Persistence of the noise"

LESSONS = {
    "red_noise": Lesson(
        "Red noise",
        "Can noise alone look like a change in trend?",
        "This series has no break. Each value only leans on the one before, as climate does. We "
        "still ask for the date that fits best.",
        "Raise the persistence, and draw again a few times. The bend grows convincing, and tests "
        "that take the noise as white are fooled more and more often.",
        Dial(_PERSISTENCE, 0, 0.9, 0.1, 0.7),
        _red_noise,
        "a break was claimed by",
        {
            "textbook test rejects": "a textbook t test",
            "white-noise test rejects": "a test for white noise",
            "red-noise test rejects": "a test for red noise",
        },
    ),
    "slow_swings": Lesson(
        "Slow swings",
        "Can a slow natural swing pass for a break?",
        "Nothing changes in this series, but part of its noise drifts for decades, as the oceans "
        "make climate do. It is tested as in the papers, which allow only for a short memory.",
        "A fitted bend absorbs the swing, so what is left looks calm, and the test is sure of "
        "itself. Allowing for slow swings is fooled less often, which is why the pages do so.",
        Dial("The swings' share of the variance", 0, 0.7, 0.1, 0.5),
        _slow_swings,
        "a break was claimed",
        {
            "short memory": "with the papers' noise",
            "slow swings allowed for": "with slow swings allowed for",
        },
        opening_seed=9,
    ),
    "start_year": Lesson(
        "A fake hiatus",
        "Can the choice of a start year make a pause?",
        "This series warms at one steady rate. The short green line is the trend since the year "
        "that you choose.",
        "Start on a warm year, and the line flattens. A start fixed in advance seldom misleads. "
        "Picking it after looking does, which is why a test must allow for the search.",
        Dial("Start year of the “pause”", 1996, 2013, 1, 2006),
        _start_year,
        "a change was claimed with",
        {
            "start fixed in advance": "this start year",
            "start picked afterwards": "the flattest start year",
            "bootstrap test for a break": "a test that allows for the search",
        },
        opening_seed=1,
    ),
    "coverage": Lesson(
        "95% that covers 70%",
        "Does a 95% interval hold the truth 95% of the time?",
        "The slope changes a little. The normal interval for its date comes from a theory for "
        "long series and clear breaks. The bootstrap set needs neither.",
        "Draw again, and compare both with the true date in the table. The normal interval looks "
        "more precise because it claims too much.",
        Dial(_PERSISTENCE, 0, 0.8, 0.1, 0.4),
        _coverage,
        "the true date lay in",
        {
            "normal interval covers": "the normal interval",
            "bootstrap set covers": "the bootstrap set",
        },
        nominal=0.95,
        charts=("date-profiles",),
    ),
    "bootstrap": Lesson(
        "Why bootstrap?",
        "Why not look the p-value up in a table?",
        "Two series break at the same date, and we test whether they do. The χ² table is right "
        "for very long series. The bootstrap rebuilds the distribution for this one.",
        "As the persistence rises, the table rejects this true hypothesis far more often than "
        "5% of the time. Compare the two p-values in the table below.",
        Dial(_PERSISTENCE, 0, 0.8, 0.1, 0.7),
        _bootstrap,
        "the true hypothesis was rejected by",
        {
            "LR, asymptotic, hypothesis 3": "the χ² table",
            "LR, bootstrap, hypothesis 3": "the bootstrap",
        },
        charts=("bootstrap",),
    ),
    "saturation": Lesson(
        "Saturation",
        "How can one test an eruption in every year?",
        "There are as many candidate eruptions as observations, too many for one regression. So "
        "they enter half at a time, and those that stand out meet in a last round.",
        "Follow the blocks in the figure below. A looser α finds the true eruption more often "
        "(potency), and keeps more false ones (gauge).",
        Dial("Significance level α, in %", 0.5, 5, 0.5, 1),
        _saturation,
        "the rates were",
        {
            "split-half potency": "split-half potency",
            "multi-path potency": "multi-path potency",
            "split-half gauge": "split-half gauge",
            "multi-path gauge": "multi-path gauge",
        },
        nominal=None,
        charts=("split-half",),
        opening_seed=1,
    ),
    "variance": Lesson(
        "Variance or mean?",
        "Can a change in variability pass for a change in the mean?",
        "The mean of this series never moves, but its last quarter is noisier. We ask for a "
        "break in the mean, as if the variance were constant.",
        "The noisier the end, the more often its chance swings are taken for a new mean. A test "
        "that lets the variance break too is not fooled.",
        Dial("Variance after the shift, times", 1, 16, 1, 9),
        _variance,
        "a break in the mean was claimed by",
        {
            "constant variance": "a test with constant variance",
            "breaking variance": "the joint test",
        },
    ),
    "two_rays": Lesson(
        "Two rays",
        "Why can a ratio's confidence set have a hole in it?",
        "A's trend is twice B's. A ratio is a line through the origin in the plane of the two "
        "slopes, and the set holds every line that touches their confidence ellipse.",
        "Weaken the trend. Once the ellipse crosses the vertical axis, B's slope might be zero or "
        "of either sign, and the set runs out through infinity and back from the other side.",
        Dial("B's trend, in σ per century", 0, 10, 0.5, 2.5),
        _two_rays,
        "the set was",
        {
            "interval, b = 0.1": "an interval",
            "two rays, b = 0.1": "two rays",
            "whole line, b = 0.1": "the whole line",
        },
        nominal=None,
        charts=("slopes", "p-values"),
        opening_seed=2,
    ),
}
