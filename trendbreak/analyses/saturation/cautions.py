"""Where the `saturation` analysis is weak for these data, as advice."""

from collections.abc import Iterator
from typing import Any

from analytics.draws import monte_carlo_error
from analytics.saturation.diagnostics import DIAGNOSTIC_LEVEL
from analytics.saturation.forecasts import LEAST_WINDOW
from trendbreak.analyses.saturation.answer import EventsAnswer
from trendbreak.analyses.saturation.shapes import in_years
from trendbreak.analyses.saturation.spec import MOST_SHAPES
from trendbreak.presentation import words
from trendbreak.results import Advice, caution, note
from trendbreak.settings import settings

_TESTS = {"autocorrelation": "autocorrelation", "arch": "ARCH", "normality": "normality"}
_CROWDED_LIST = 0.3
_LOOSE_ALPHA = 0.05
_FAINT_MEMORY = 0.1
_MANY_DRAWS = 199


def cautions(answer: EventsAnswer) -> list[Advice]:
    parts = (_left_out, _noise, _diagnostics, _search, _count, _edges, _simulations, _list)
    return [advice for part in parts for advice in part(answer)]


def _left_out(answer: EventsAnswer) -> Iterator[Advice]:
    if answer.steady_trend:
        yield caution(
            "The steps or changes of slope only trace a steady trend.",
            "Keep a straight trend",
            {"trend": True},
        )
    if answer.crowded:
        yield caution(
            "The events fill much of the record, so the model does not suit it. It may be a smooth "
            "curve, or far noisier in some stretches than in others."
        )


def _noise(answer: EventsAnswer) -> Iterator[Advice]:
    noise, spec = answer.noise, answer.spec
    if noise is None:
        yield note("The fit is exact, so there is no noise to judge the indicators by, and no t.")
        return
    memory = f"{words.number(noise.autocorrelation, 2)} at lag 1"
    left_to_data = {name: "auto" for name in ("ar", "trend") if getattr(spec, name) != "auto"}
    if answer.wandering and "trend" not in spec.shapes:
        yield caution(
            "The record wanders or trends in a way that the model leaves out, so whole stretches "
            "can pass for events.",
            "Choose lags and a trend from the data" if left_to_data else None,
            left_to_data or None,
        )
    elif noise.suggested_ar and spec.ar != "auto":
        yield caution(
            f"The noise is autocorrelated ({memory}), so the t statistics mislead and α is not "
            f"the rate of false events. It may need {words.plural(noise.suggested_ar, 'lag')}.",
            "Choose the lags from the data",
            {"ar": "auto"},
        )
    elif noise.ar_order and abs(noise.autocorrelation) > _FAINT_MEMORY:
        yield note(
            f"Some autocorrelation remains ({memory}), so false events may be more common than α."
        )


def _diagnostics(answer: EventsAnswer) -> Iterator[Advice]:
    tests = answer.diagnostics
    if not answer.spec.diagnostics:
        uneven = any(test.name == "arch" and test.p_value < DIAGNOSTIC_LEVEL for test in tests)
        if uneven and answer.indicators and answer.noise and not answer.noise.ar_order:
            yield caution(
                "The noise is larger in some stretches than in others (an ARCH test), so events "
                "in the noisy ones are less sure than they look. Search those stretches apart."
            )
        return
    if aside := [_TESTS[test.name] for test in tests if test.set_aside]:
        yield caution(
            f"The diagnostics fail from the start ({words.listed(aside)}), before any indicator "
            "is removed. The search ran without those tests and kept the forced regressors; treat "
            "its standard errors with care."
        )
    failing = [test for test in tests if test.p_value < DIAGNOSTIC_LEVEL and not test.set_aside]
    if failing:
        names = words.listed([_TESTS[test.name] for test in failing])
        yield caution(
            f"The selected model fails diagnostics ({names}), so its t statistics may mislead."
        )
    if answer.spec.search != "multi_path":
        yield note(
            "Diagnostics guide only the multi-path search. Here they are reported, no more.",
            "Use the multi-path search",
            {"search": "multi_path"},
        )


def _search(answer: EventsAnswer) -> Iterator[Advice]:
    spec, names = answer.spec, set(map(str, answer.spec.shapes))
    if not answer.settled:
        yield caution(
            "The search reached its limit of work before it settled. A smaller α is quicker."
        )
    uses_alpha = not (spec.search == "lasso" and spec.penalty == "cross_validated")
    if spec.alpha > _LOOSE_ALPHA and uses_alpha:
        yield caution(
            f"Above α = {_LOOSE_ALPHA} the share of false events can far exceed α.",
            "Use α = 0.01",
            {"alpha": 0.01},
        )
    if spec.search == "split_half" and {"volcanic_b", "trend", "step"} & names:
        yield caution(
            "Neighbouring indicators of this shape are much alike, so a saturated half has little "
            "power.",
            "Use the multi-path search",
            {"search": "multi_path"},
        )
    frequency = answer.series.frequency
    if frequency > 1 and {"volcanic_a", "volcanic_b"} & names:
        shapes = [in_years(shape, frequency) for shape in spec.to_dict()["shapes"]]
        yield caution(
            f"Functions (a) and (b) are calibrated in years, and here last 3 {frequency.noun}s, "
            "far less than an eruption's cooling.",
            "Stretch them to 3 years",
            {"shapes": [shape for at, shape in enumerate(shapes) if shape not in shapes[:at]]},
        )


def _count(answer: EventsAnswer) -> Iterator[Advice]:
    """Where the conclusion hangs on a count that the draws made unasked cannot settle."""
    chance, spec, alpha = answer.chance, answer.spec, 1 - answer.spec.level
    settled = answer.clear or answer.crowded or answer.steady_trend or answer.matches_the_list
    if settled or spec.chance_draws != "auto" or not (chance and chance.draws):
        return
    p_value = chance.p_value
    close = p_value is not None and p_value < alpha + 2 * monte_carlo_error(alpha, chance.draws)
    if close or answer.count_is_untested:
        draws = min(max(_MANY_DRAWS, round(2 / alpha)), settings().max_draws)
        yield caution(
            f"The number of events is high for chance, and {chance.draws} simulated records are "
            "too few to be sure of that.",
            f"Simulate {draws:,}",
            {"chance_draws": draws},
        )


def _edges(answer: EventsAnswer) -> Iterator[Advice]:
    series = answer.series
    lengths = {shape.name: len(shape.profile or [0, 0]) for shape in answer.shapes}
    cut = [
        answer.when(one.date)
        for one in answer.indicators
        if series.position(one.date) + lengths[one.shape] - 1 > len(series)
    ]
    if cut:
        yield note(
            f"The record ends too soon after {words.listed(cut)} to show whether what begins "
            "there has this shape."
        )


def _simulations(answer: EventsAnswer) -> Iterator[Advice]:
    spec = answer.spec
    made = (
        (answer.chance, spec.chance_draws, "what chance gives"),
        (answer.detection, spec.detection_draws, "detection frequencies"),
    )
    for found, asked, what in made:
        if found and asked != "auto" and 0 < found.draws < asked:
            yield note(
                f"This search is costly, so {found.draws} draws, not {asked}, stand behind {what}."
            )
    if spec.forecast and answer.forecasts is None:
        yield note(
            f"There is nothing to forecast through: that needs an eruption with {LEAST_WINDOW} "
            "periods before it and one after."
        )


def _list(answer: EventsAnswer) -> Iterator[Advice]:
    comparison, spec = answer.comparison, answer.spec
    if comparison is None:
        return
    if not comparison.eruptions:
        if spec.eruptions and spec.eruptions.min_size is not None:
            text = "No eruption of the list falls in the sample at this size."
            yield note(text, "Use eruptions of any size", {"eruptions.min_size": None})
        else:
            yield note("No eruption of the list falls in the sample.")
    elif not any(shape.profile for shape in answer.shapes):
        volcanic = in_years("volcanic_a", answer.series.frequency)
        shapes: list[Any] = [*spec.to_dict()["shapes"][: MOST_SHAPES - 1], volcanic]
        text = "Only shapes that pass are matched to eruptions."
        yield note(text, "Add a volcanic shape", {"shapes": shapes})
    elif (covered := comparison.agreement[spec.tolerance].covered) > _CROWDED_LIST:
        text = (
            f"{covered:.0%} of all dates lie this near a listed eruption, so a match means little."
        )
        if comparison.agreement[0].covered <= _CROWDED_LIST:
            yield note(text, "Match only the same year", {"tolerance": 0})
        else:
            yield note(f"{text} Raise the smallest size.")
