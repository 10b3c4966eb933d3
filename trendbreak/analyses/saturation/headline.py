"""The answer of the `saturation` analysis in one or two short sentences."""

from functools import partial

from trendbreak.analyses.saturation.answer import EventsAnswer, about
from trendbreak.analyses.saturation.result import Indicator
from trendbreak.presentation import words
from trendbreak.presentation.headline import within_limit
from trendbreak.presentation.strays import stray_aside

_NAMED = 3
_LONGEST_VOLCANO = 2  # words


def headline(answer: EventsAnswer) -> str:
    """Where a long one does not fit, it goes without what chance gives."""
    if aside := stray_aside(answer.series, answer.strays):
        return within_limit(lambda names: f"{_found(answer, names)} {aside}", [answer.series.name])
    return within_limit(
        lambda names: f"{_found(answer, names)} {_chance(answer)}".strip(),
        [answer.series.name],
        partial(_found, answer),
    )


def _found(answer: EventsAnswer, names: list[str]) -> str:
    series, claimed = answer.series, answer.claimed
    first, last = answer.when(series.date(1)), answer.when(series.date(len(series)))
    start = f"From {first} to {last}, {names[0]} shows"
    if answer.crowded:
        return f"{start} no distinct {answer.sought}: the search needs one at too many dates."
    if not claimed and answer.count_is_untested and not answer.steady_trend:
        return f"{start} no {answer.sought} that stand clear of the noise."
    if not claimed:
        steady = " One steady trend explains it as well." * answer.steady_trend
        return f"{start} no evidence of {answer.sought}.{steady}"
    dates = words.listed(
        [_dated(answer, one) for one in answer.indicators if one in claimed[:_NAMED]]
    )
    if len({answer.noun(one) for one in claimed}) > 2:
        kinds = words.plural(len(claimed), "event")
    else:
        kinds = answer.counted(claimed)
    dates = f"{'most strongly in' if len(claimed) > _NAMED else 'in'} {dates}"
    if answer.clear:
        return f"{start} {kinds} that stand{'s' * (len(claimed) == 1)} clear of the noise, {dates}."
    if answer.matches_the_list:
        return f"{start} {kinds} at known eruptions, more than chance explains, {dates}."
    return f"{start} {kinds}, more than chance explains, {dates}. No single one is certain."


def _dated(answer: EventsAnswer, one: Indicator) -> str:
    named = one.eruption and len(one.eruption.split()) <= _LONGEST_VOLCANO
    return answer.when(one.date) + f" ({one.eruption})" * bool(named)


def _chance(answer: EventsAnswer) -> str:
    count = len(answer.indicators)
    if (
        answer.chance is None
        or answer.steady_trend
        or answer.crowded
        or count == len(answer.claimed)
    ):
        return ""
    kept = f"{count:,} in all" if answer.claimed else words.plural(count, "candidate")
    return f"The search keeps {kept}, and chance would give {about(answer.chance.expected)}."
