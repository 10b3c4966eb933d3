"""Where the `trend` analysis is weak for these data, as advice."""

from collections.abc import Iterator
from typing import Any

from analytics.draws import can_reject, monte_carlo_error
from analytics.series import Series
from analytics.trend.search import least_regime
from analytics.trend.selection import most_to_try
from trendbreak.analyses.trend.answer import TrendAnswer, changes_clearly, has_interval
from trendbreak.analyses.trend.result import Break
from trendbreak.presentation import words
from trendbreak.presentation.strays import excluding, stray_caution
from trendbreak.results import Advice, caution, note
from trendbreak.settings import settings

_WIDE_SET = 0.8  # of the dates that the trimming allows
_RED_FOR_BLOCKS = 0.5
_WIDE_BANDWIDTH = 0.15  # of the sample
_ENOUGH_DRAWS = 999


def cautions(answer: TrendAnswer) -> list[Advice]:
    if answer.noise_free:
        return list(_noise_free(answer))
    parts = (_values, _kind, _noise, _count, _search, _dates, _gaps, _papers_settings)
    return [advice for part in parts for advice in part(answer)]


def is_close_call(p_value: float | None, level: float, draws: int) -> bool:
    """Whether the p-value is within simulation error of the level."""
    if p_value is None:
        return False
    return abs(p_value - (1 - level)) < 2 * monte_carlo_error((p_value + 1 - level) / 2, draws)


def at_gaps(breaks: list[Break], series: Series) -> Iterator[Advice]:
    for one in breaks:
        if one.gap:
            yield note(
                f"The break of {words.when(one.date, series)} is at a gap in the record, "
                f"{words.span(*one.gap, series)}. The data cannot say where in the gap it falls"
                f"{', so its set holds periods that have no value' * (series.times is None)}."
            )


def unmeasured_seasons(series: Series) -> Advice:
    return caution(
        f"“{series.name}” is too short to measure a seasonal cycle. If it has one, the seasons may "
        "be all that changes here. Use two years or more, or anomalies."
    )


def overstated_errors() -> Advice:
    return caution(
        "The stated errors are several times the values' scatter, so neighbours must share them, "
        "or they are not standard errors. The intervals allow for them in full, but the tests and "
        "the dates go by the scatter."
    )


def _noise_free(answer: TrendAnswer) -> Iterator[Advice]:
    yield note(
        "The series is free of noise: the trend passes through every value, so there are no "
        "intervals or confidence sets."
    )
    if idle := [one.date for one in answer.breaks if answer.is_idle(one)]:
        what = "slope" if answer.spec.change == "bend" else "trend"
        text = f"The {what} does not change in {answer.whens(idle, 'or')}. Ask for fewer breaks."
        fewer = {"breaks": len(answer.breaks) - len(idle), "dates": None}
        yield note(text, "Drop the idle breaks", fewer)


def _values(answer: TrendAnswer) -> Iterator[Advice]:
    spec, series = answer.spec, answer.series
    if answer.outliers:
        dated = answer.selection is not None
        effect = "The breaks were chosen without it, and the slopes with it." if dated else ""
        effect = effect.replace(" it", " them") if len(answer.outliers) > 1 else effect
        yield stray_caution(spec, series, answer.outliers, effect)
    if answer.loner:
        yield note(
            f"A further break would rest on the one value of {answer.when(answer.loner)}, so it is "
            "not reported. Check that value.",
            "Leave it out",
            excluding(spec, [answer.loner]),
        )
    if answer.may_be_seasons:
        yield unmeasured_seasons(series)
    if answer.errors_exceed_scatter:
        yield overstated_errors()
    if answer.seasonal:
        yield note(
            f"“{series.name}” has a seasonal cycle, which was estimated with the trend. The slopes "
            "and dates are those of the series without it."
        )


def _kind(answer: TrendAnswer) -> Iterator[Advice]:
    if answer.end_jump and answer.end_jump_date:
        spec, count = answer.spec, answer.end_jump.values
        kind = "jump" if spec.change == "jump" or answer.end_jump.alone else "both"
        trim = (count - 0.5) / answer.series.observations
        yield caution(
            f"The level jumps after {answer.when(answer.end_jump_date)}, within {count:,} values "
            "of the record's edge, where the trimming allows no break.",
            "Look for jumps there too",
            {"change": kind, "trim": float(f"{trim:.3g}")},
        )
        return
    if answer.better_jump:
        yield caution(
            f"A jump in level after {answer.when(answer.better_jump)} fits better than a bend. "
            "Lines that must meet can only smear it out.",
            "Look for jumps",
            {"change": "jump"},
        )
    if answer.smeared_jump:
        yield caution(
            "Two of the bends only smear out one break in level and slope after "
            f"{answer.when(answer.smeared_jump)}, which fits better.",
            "Allow for jumps too",
            {"change": "both"},
        )
    if answer.bends_fit_better:
        yield caution(
            "Bends fit better than these jumps, which may only be steps along a changing slope.",
            "Look for bends",
            {"change": "bend"},
        )


def _search(answer: TrendAnswer) -> Iterator[Advice]:
    if not answer.exhaustive:
        yield note(
            "The search was not exhaustive, because that would take too long: these are the best "
            "dates that a local search found. Fewer breaks, more trimming or annual means allow "
            "an exact search."
        )


def _count(answer: TrendAnswer) -> Iterator[Advice]:
    if answer.selection is None:
        return
    spec, most = answer.spec, len(answer.selection) - 1
    if most and not (answer.p_values or answer.fits_exactly):
        reason = (
            f"With {words.plural(spec.draws, 'draw')}, too few" if spec.draws else "Without draws"
        )
        rule = (
            "rough p-values" if spec.noise == "slow" else "the least BIC with autoregressive noise"
        )
        yield note(
            f"{reason} to test the number of breaks, it comes from a quick rule: {rule}. The "
            "bootstrap tests may choose another.",
            "Run the tests",
            _enough_draws(answer),
        )
    if len(answer.breaks) == most and not (answer.is_smooth_curve or answer.fits_exactly):
        tried = f"No more than {words.plural(most, 'break')}" if most else "No break"
        way_out, change = _to_try_more(answer, most)
        text = f"{tried} could be tried, and the series may have more. {way_out}"
        yield note(text, "Try more" if change else None, change)
    if any(is_close_call(p, spec.level, spec.draws) for p in answer.p_values):
        yield note(
            "The number of breaks is a close call: a test's p-value is within simulation error of "
            f"{1 - spec.level:.3g}. More draws may settle which side it falls on."
        )


def _to_try_more(answer: TrendAnswer, most: int) -> tuple[str, dict[str, Any] | None]:
    spec, length = answer.spec, answer.series.observations
    if most == spec.max_breaks:
        limit = settings().max_breaks
        change = {"max_breaks": limit} if most < limit else None
        return "Raise the most breaks, or shorten the sample.", change
    if most == most_to_try(length, least_regime(spec.change), most + 1, spec.change):
        return "Trying more needs a longer sample.", None
    return "Lower the trimming to try more.", None


def _dates(answer: TrendAnswer) -> Iterator[Advice]:
    if answer.spec.dates:
        yield note(
            "The intervals take the given dates as known. If they were chosen by looking at these "
            "data, a change will seem more certain than it is."
        )
        return
    breaks, shortest = answer.breaks, answer.shortest or 0
    if answer.at_trimming and not answer.is_smooth_curve:
        looser = shortest > least_regime(answer.spec.change)
        complete = answer.series.times is None and answer.series.present.all()
        length = words.plural(shortest, answer.series.frequency.noun if complete else "value")
        yield note(
            f"{_subject(answer, answer.at_trimming)} at the edge of what the trimming allows, a "
            f"segment of {length}. "
            f"{'Lower the trimming' if looser else 'Look for an outlier there'}, and see if the "
            "fit holds."
        )
    if wide := [
        one.date
        for one in breaks
        if one.confidence_set
        and one.profile
        and len(one.confidence_set) >= max(_WIDE_SET * len(one.profile.ratios), 2)
    ]:
        yield note(
            f"{_subject(answer, wide)} poorly dated: the confidence set spans most or all of the "
            "sample that the trimming allows."
        )
    judged = answer.clean_breaks or breaks
    if doubtful := [one.date for one in judged if has_interval(one) and not changes_clearly(one)]:
        what = "change in slope" if answer.spec.change == "bend" else "change"
        text = f"{_subject(answer, doubtful)} uncertain: the interval for the {what} includes 0."
        if answer.selection is None:
            yield caution(text, "Test how many breaks there are", {"breaks": "auto"})
        else:
            yield note(text)
    if clipped := [one.date for one in breaks if one.normal_interval_clipped]:
        dates = answer.whens(clipped)
        yield note(f"The normal interval for {dates} ran past the sample and is clipped.")


def _gaps(answer: TrendAnswer) -> Iterator[Advice]:
    series = answer.series
    if not answer.spec.dates:
        yield from at_gaps(answer.breaks, series)
    if missing := len(series) - series.observations:
        noun = "value" if series.times is not None else series.frequency.noun
        yield note(
            f"The trend is fitted around {words.plural(missing, 'missing ' + noun)}. Gaps are left "
            "as they are."
        )


def _subject(answer: TrendAnswer, dates: list[str]) -> str:
    listed = f"{answer.at} {answer.whens(dates)}"
    return f"The break {listed} is" if len(dates) == 1 else f"The breaks {listed} are"


def _noise(answer: TrendAnswer) -> Iterator[Advice]:
    spec, noise = answer.spec, answer.noise
    if answer.is_smooth_curve:
        yield caution(
            "A smooth curve fits better than these bends. Read them as a tracing of it: their "
            "dates are no events, and their intervals may be too narrow."
        )
    elif noise.near_unit_root and spec.noise == "slow":
        yield caution(
            "The residuals wander more than even slow noise does, as near a unit root. The trend "
            "may have a shape that these lines miss, and the intervals may be too narrow."
        )
    elif noise.near_unit_root:
        yield caution(
            "The residuals are close to a unit root (first autocorrelation "
            f"{words.number(noise.autocorrelation, 2)}). Noise that wanders so can look like "
            "breaks, and the intervals may be too narrow. The robust break test allows for it.",
            "Allow for slow swings",
            {"noise": "slow"},
        )
    needs_draws = spec.noise == "short" or (answer.breaks and not spec.dates)
    if needs_draws and spec.draws and not can_reject(spec.draws, spec.level):
        yield caution(
            f"With {words.plural(spec.draws, 'draw')}, intervals cannot reach the "
            f"{words.percent(spec.level)} level and are too narrow. Use more draws.",
            "Use more draws",
            _enough_draws(answer),
        )


def _papers_settings(answer: TrendAnswer) -> Iterator[Advice]:
    spec, noise, length = answer.spec, answer.noise, answer.series.observations
    only_normal = spec.noise == "short" and not spec.draws
    advise = caution if only_normal else note
    if noise.long_run_variance <= 0:
        yield advise(
            "The kernel's estimate of the long-run variance is negative or zero, so the normal and "
            "known-date intervals are left out. Choose the Bartlett or Parzen kernel, or a smaller "
            "bandwidth.",
            "Use the Bartlett kernel",
            {"kernel": "bartlett"},
        )
    elif spec.bandwidth != "andrews" and noise.bandwidth > _WIDE_BANDWIDTH * length:
        affected = "all the intervals" if only_normal else "the normal and known-date intervals"
        yield advise(
            f"A bandwidth of {words.number(noise.bandwidth)} in {length:,} observations "
            f"understates the long-run variance, so {affected} may be far too narrow. Choose a "
            "smaller one, or Andrews' rule.",
            "Use Andrews' rule",
            {"bandwidth": "andrews"},
        )
    if noise.block_length and noise.autocorrelation > _RED_FOR_BLOCKS:
        yield caution(
            "Moving blocks understate noise as persistent as this, so the intervals may be too "
            "narrow. Compare with the autoregressive scheme.",
            "Use an autoregression",
            {"scheme": "autoregressive"},
        )


def _enough_draws(answer: TrendAnswer) -> dict[str, Any] | None:
    return {"draws": _ENOUGH_DRAWS} if can_reject(_ENOUGH_DRAWS, answer.spec.level) else None
