"""Where the `trend` analysis is weak for these data, as the result's warnings."""

from collections.abc import Iterator

from analytics.draws import monte_carlo_error
from analytics.trend.search import LEAST_REGIME
from analytics.trend.selection import can_reject, most_to_try
from analytics.trimming import shortest_regime
from trendbreak.analyses.trend.verdict import Answer, changes_clearly
from trendbreak.presentation import words
from trendbreak.presentation.seasonal import seasonal_cautions

_WIDE_SET = 0.8  # of the dates that the trimming allows
_RED_FOR_BLOCKS = 0.5
_WIDE_BANDWIDTH = 0.15  # of the sample


def cautions(answer: Answer) -> list[str]:
    if answer.noise_free:
        return list(_noise_free(answer))
    seasonal = seasonal_cautions(answer.series)
    return [*seasonal, *_search(answer), *_count(answer), *_dates(answer), *_noise(answer)]


def _noise_free(answer: Answer) -> Iterator[str]:
    yield (
        "The series is free of noise: the trend passes through every value, so there are no "
        "intervals or confidence sets."
    )
    if idle := [one.date for one in answer.breaks if answer.is_rounding(one.slope_change)]:
        yield f"The slope does not change in {words.listed(idle, 'or')}. Ask for fewer breaks."


def _search(answer: Answer) -> Iterator[str]:
    if not answer.exhaustive:
        yield (
            "The search was not exhaustive, because that would take too long: these are the best "
            "dates that a local search found. Fewer breaks, more trimming or annual means allow "
            "an exact search."
        )


def _count(answer: Answer) -> Iterator[str]:
    if answer.selection is None:
        return
    spec, most = answer.spec, len(answer.selection) - 1
    if most and not answer.p_values:
        reason = (
            f"With {words.plural(spec.draws, 'draw')}, too few" if spec.draws else "Without draws"
        )
        yield (
            f"{reason} to test the number of breaks, it comes from a quick "
            "rule: the least BIC with autoregressive noise. The bootstrap tests may choose another."
        )
    if len(answer.breaks) == most:
        tried = f"No more than {words.plural(most, 'break')}" if most else "No break"
        yield f"{tried} could be tried, and the series may have more. {_to_try_more(answer, most)}"
    alpha = 1 - spec.level
    if any(
        abs(p - alpha) < 2 * monte_carlo_error((p + alpha) / 2, spec.draws) for p in answer.p_values
    ):
        yield (
            "The number of breaks is a close call: a test's p-value is within simulation error of "
            f"{alpha:.3g}. More draws would settle which side it falls on."
        )


def _to_try_more(answer: Answer, most: int) -> str:
    if most == answer.spec.max_breaks:
        return "Raise the most breaks (max_breaks), or shorten the sample."
    if most == most_to_try(len(answer.series), LEAST_REGIME, most + 1):
        return "Trying more needs a longer sample."
    return "Lower the trimming to try more."


def _dates(answer: Answer) -> Iterator[str]:
    if answer.spec.dates:
        yield (
            "The intervals take the given dates as known. If they were chosen by looking at these "
            "data, a change in slope will seem more certain than it is."
        )
        return
    series, breaks = answer.series, answer.breaks
    shortest = shortest_regime(len(series), answer.spec.trim, LEAST_REGIME)
    knots = [0, *(series.position(one.date) for one in breaks), len(series)]
    if at_edge := [
        one.date
        for j, one in enumerate(breaks)
        if shortest in (knots[j + 1] - knots[j], knots[j + 2] - knots[j + 1])
    ]:
        way_out = "Lower the trimming" if shortest > LEAST_REGIME else "Look for an outlier there"
        yield (
            f"{_subject(at_edge)} at the edge of what the trimming allows, a segment of "
            f"{words.plural(shortest, series.frequency.noun)}. {way_out}, and see if the fit holds."
        )
    if wide := [
        one.date
        for one in breaks
        if one.confidence_set
        and one.profile
        and len(one.confidence_set) >= max(_WIDE_SET * len(one.profile.ratios), 2)
    ]:
        yield (
            f"{_subject(wide)} poorly dated: the confidence set spans most or all of the sample "
            "that the trimming allows."
        )
    if doubtful := [
        one.date for one in breaks if one.slope_change_interval and not changes_clearly(one)
    ]:
        yield f"{_subject(doubtful)} uncertain: the interval for the change in slope includes 0."
    if clipped := [one.date for one in breaks if one.normal_interval_clipped]:
        yield f"The normal interval for {words.listed(clipped)} ran past the sample and is clipped."


def _subject(dates: list[str]) -> str:
    listed = words.listed(dates)
    return f"The break in {listed} is" if len(dates) == 1 else f"The breaks in {listed} are"


def _noise(answer: Answer) -> Iterator[str]:
    spec, noise = answer.spec, answer.noise
    if noise.near_unit_root:
        yield (
            "The residuals are close to a unit root (first autocorrelation "
            f"{words.number(noise.autocorrelation, 2)}). Noise that wanders so can look like "
            "breaks, and the intervals may be too narrow. The robust break test allows for it."
        )
    if noise.long_run_variance <= 0:
        yield (
            "The kernel's estimate of the long-run variance is negative or zero, so the normal and "
            "known-date intervals are left out. Choose the Bartlett or Parzen kernel, or a smaller "
            "bandwidth."
        )
    elif spec.bandwidth != "andrews" and noise.bandwidth > _WIDE_BANDWIDTH * len(answer.series):
        affected = "the normal and known-date intervals" if spec.draws else "all the intervals"
        yield (
            f"A bandwidth of {words.number(noise.bandwidth)} in {len(answer.series):,} "
            f"observations understates the long-run variance, so {affected} may be far too "
            "narrow. Choose a smaller one, or Andrews' rule."
        )
    if spec.draws and spec.scheme == "blocks" and noise.autocorrelation > _RED_FOR_BLOCKS:
        yield (
            "Moving blocks understate noise as persistent as this, so the intervals may be too "
            "narrow. Compare with the autoregressive scheme."
        )
    if spec.draws and not can_reject(spec.draws, spec.level):
        yield (
            f"With {words.plural(spec.draws, 'draw')}, intervals cannot reach the "
            f"{words.percent(spec.level)} level and are too narrow. Use more draws."
        )
