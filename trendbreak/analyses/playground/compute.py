"""Draw a series, and run a method on it."""

from collections.abc import Mapping
from typing import Any

from analytics.playground.worlds import SLOPE_PERIODS, World
from trendbreak.analyses.playground.result import PlaygroundResult
from trendbreak.analyses.playground.series import LAST_YEAR, TRUE_RATIO, draw, question
from trendbreak.analyses.playground.spec import PlaygroundSpec
from trendbreak.presentation import words
from trendbreak.results import Advice, Result, note
from trendbreak.runner import run

_MOST_DATES = 3


def compute(spec: PlaygroundSpec, settings: Mapping[str, Any] | None = None) -> PlaygroundResult:
    """`settings` are the method's, where a lesson wants others than the usual."""
    world, signals, series = draw(spec)
    answer = run(question(spec, series) | dict(settings or {}))
    # An indicator is dated by the first period that it affects, a break by the last before it.
    year = LAST_YEAR - world.observations + world.break_after + (world.change == "eruption")
    truth = _truth(spec, world, year)
    said = {
        "headline": f"The truth: {truth} The method: {_in_brief(answer)}",
        "verdict": f"The truth: {truth} The method: {answer.verdict}",
        "advice": [_for_playground(one) for one in answer.advice],
    }
    return PlaygroundResult(
        **{name: getattr(answer, name) for name in Result.model_fields}
        | {"spec": spec.to_dict(), **said},
        truth=truth,
        true_date=str(year) if world.break_size or world.variance_shift != 1 else None,
        signals=[signal.tolist() for signal in signals],
        answer=answer.to_dict(),
    )


def _in_brief(answer: Result) -> str:
    finding = answer.finding
    dates = [one.date for one in finding.dates]
    if len(dates) > _MOST_DATES:
        return f"{finding.conclusion}, at {len(dates)} dates."
    return finding.conclusion + f", in {words.listed(dates)}" * bool(dates) + "."


def _for_playground(advice: Advice) -> Advice:
    """Of the method's settings, the playground has only a few."""
    if advice.change and advice.change.keys() <= {"noise", "draws"}:
        return advice
    return note(advice.text)


def _truth(spec: PlaygroundSpec, world: World, year: int) -> str:
    size = words.number(world.break_size, 2, signed=True)
    per_decade = words.number(10 * world.break_size / SLOPE_PERIODS, 2, signed=True)
    slopes = "both slopes change" if spec.method == "common_breaks" else "the slope changes"
    changes = {
        "slope": f"{slopes} by {per_decade} per decade after {year}",
        "level": f"the mean shifts by {size} after {year}",
        "eruption": f"one eruption in {year} cools by {world.break_size:g} in all",
    }
    facts = [changes[world.change]] if world.break_size else []
    if spec.method == "trend_ratio":
        facts.append(f"the ratio is {TRUE_RATIO}" if world.slope else "neither series has a trend")
    if world.variance_shift != 1:
        only = "" if facts else "only "
        facts.append(f"{only}the variance is multiplied by {world.variance_shift:g} after {year}")
    return f"{words.listed(facts) or 'there is no break'}."
