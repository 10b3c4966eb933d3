"""Where the `saturation` analysis is weak for these data, as the result's warnings."""

from collections.abc import Iterator

from analytics.saturation.diagnostics import DIAGNOSTIC_LEVEL
from analytics.saturation.forecasts import LEAST_WINDOW
from trendbreak.analyses.saturation.verdict import Answer
from trendbreak.presentation import words
from trendbreak.presentation.seasonal import seasonal_cautions

_TESTS = {"autocorrelation": "autocorrelation", "arch": "ARCH", "normality": "normality"}
_WANDERING = 0.8
_CROWDED_LIST = 0.3


def cautions(answer: Answer) -> list[str]:
    parts = (_left_out, _noise, _diagnostics, _search, _edges, _simulations, _list)
    return [caution for part in parts for caution in part(answer)]


def _left_out(answer: Answer) -> Iterator[str]:
    if not answer.spec.regressors:  # one of them may carry the cycle
        yield from seasonal_cautions(answer.series)
    if answer.steady_trend:
        yield (
            "The steps or changes of slope only trace a steady trend. Keep a trend in every "
            "model, and search again."
        )


def _noise(answer: Answer) -> Iterator[str]:
    noise, spec = answer.noise, answer.spec
    if noise is None:
        yield "The fit is exact, so there is no noise to judge the indicators by, and no t."
        return
    if noise.suggested_ar:
        yield (
            f"The noise is autocorrelated ({words.number(noise.autocorrelation, 2)} at lag 1), so "
            "the t statistics mislead and α is not the rate of false events. Try an "
            f"autoregressive order (AR) of {noise.suggested_ar}."
        )
    elif noise.ar_order:
        yield (
            f"Some autocorrelation remains ({words.number(noise.autocorrelation, 2)} at lag 1) "
            "that more lags would not remove, so false events may be more common than α."
        )
    if noise.autocorrelation > _WANDERING and "trend" not in spec.shapes:
        yield (
            "The record wanders or trends in a way that the model leaves out, so whole stretches "
            "can pass for events. Add broken trends to the shapes, or a regressor for the trend."
        )


def _diagnostics(answer: Answer) -> Iterator[str]:
    tests = answer.diagnostics
    if not answer.spec.diagnostics:
        uneven = any(test.name == "arch" and test.p_value < DIAGNOSTIC_LEVEL for test in tests)
        if uneven and answer.indicators and answer.noise and not answer.noise.ar_order:
            yield (
                "The noise is larger in some stretches than in others (an ARCH test), so events "
                "in the noisy ones are less sure than they look. Search those stretches apart."
            )
        return
    if aside := [_TESTS[test.name] for test in tests if test.set_aside]:
        yield (
            f"The diagnostics fail from the start ({words.listed(aside)}), before any indicator "
            "is removed. The search ran without those tests and kept the forced regressors; treat "
            "its standard errors with care."
        )
    failing = [test for test in tests if test.p_value < DIAGNOSTIC_LEVEL and not test.set_aside]
    if failing:
        names = words.listed([_TESTS[test.name] for test in failing])
        yield f"The selected model fails diagnostics ({names}), so its t statistics may mislead."
    if answer.spec.search != "multi_path":
        yield "Diagnostics guide only the multi-path search. Here they are reported, no more."


def _search(answer: Answer) -> Iterator[str]:
    spec = answer.spec
    if not answer.settled:
        yield "The search reached its limit of work before it settled. A smaller α is quicker."
    if spec.alpha > 0.05 and not (spec.search == "lasso" and spec.penalty == "cross_validated"):
        yield "Above α = 0.05 the share of false events can far exceed α."
    if spec.search == "split_half" and {"volcanic_b", "trend", "step"} & set(map(str, spec.shapes)):
        yield (
            "Neighbouring indicators of this shape are much alike, so a saturated half has little "
            "power. The multi-path search does far better."
        )
    if spec.search == "lasso":
        yield (
            "The Lasso is here for comparison. Sizes and t statistics come from least squares on "
            "its choice, which need not be significant."
        )
    frequency = answer.series.frequency
    if frequency > 1 and {"volcanic_a", "volcanic_b"} & set(map(str, spec.shapes)):
        yield (
            f"Functions (a) and (b) are calibrated in years, and here last 3 {frequency.noun}s. "
            f"Take annual means, or design a shape in {frequency.noun}s."
        )


def _edges(answer: Answer) -> Iterator[str]:
    series = answer.series
    lengths = {shape.name: len(shape.profile or [0, 0]) for shape in answer.shapes}
    cut = [
        one.date
        for one in answer.indicators
        if series.position(one.date) + lengths[one.shape] - 1 > len(series)
    ]
    if cut:
        yield (
            f"The record ends too soon after {words.listed(cut)} to show whether what begins "
            "there has this shape."
        )


def _simulations(answer: Answer) -> Iterator[str]:
    spec = answer.spec
    made = (
        (answer.chance and answer.chance.draws, spec.chance_draws, "what chance gives"),
        (
            answer.detection and answer.detection.draws,
            spec.detection_draws,
            "detection frequencies",
        ),
    )
    for draws, asked, what in made:
        if draws and asked != "auto" and draws < asked:
            yield f"This search is costly, so {draws} draws, not {asked}, stand behind {what}."
    if spec.forecast and answer.forecasts is None:
        yield (
            f"There is nothing to forecast through: that needs an eruption with {LEAST_WINDOW} "
            "periods before it and one after."
        )


def _list(answer: Answer) -> Iterator[str]:
    comparison = answer.comparison
    if comparison is None:
        return
    if not comparison.eruptions:
        yield "No eruption of the list falls in the sample at this size. Lower the smallest size."
    elif not any(shape.profile for shape in answer.shapes):
        yield "Only shapes that pass are matched to eruptions. Add a volcanic shape or impulses."
    elif (covered := comparison.agreement[answer.spec.tolerance].covered) > _CROWDED_LIST:
        yield (
            f"{covered:.0%} of all dates lie this near a listed eruption, so a match means little. "
            "Raise the smallest size or lower the tolerance."
        )
