"""What the other analyses of one series find for it, and why they can differ."""

from typing import Any

from analytics.errors import InputError
from analytics.overview.shapes import Shapes
from analytics.progress import reporting_to
from analytics.trend.estimate import TrendEstimate
from trendbreak.analyses import find_analysis
from trendbreak.analyses.overview.result import OtherPage, Shape
from trendbreak.analyses.overview.wording import OverviewAnswer
from trendbreak.presentation import words
from trendbreak.specs.mistakes import validated

_MOST_DRAWS = 199
_MOST_OBSERVATIONS = 3000  # beyond it, these would take longer than the overview itself
_OTHERS: tuple[tuple[str, str, dict[str, Any], str], ...] = (
    (
        "robust_break",
        "Robust break test",
        {},
        "It holds even if the noise never returns to the trend, so it needs a larger change.",
    ),
    (
        "mean_variance",
        "Mean and variance",
        {},
        "It lets level and slope break together, and alone asks whether the scatter changed.",
    ),
    (
        "saturation",
        "Volcanoes",
        {"chance_draws": 0},
        "It looks for brief coolings, which are noise here. It suits temperatures only.",
    ),
)


def other_pages(answer: OverviewAnswer, shapes: Shapes) -> list[OtherPage]:
    shared = {key: one for key, one in answer.spec.to_dict().items() if key != "analysis"}
    trend = {"analysis": "trend", **shared}
    pages = [
        OtherPage(
            title="Trend, with bends",
            finding=_counted(answer, shapes.bends, "bend"),
            why="It looks for bends alone, so it needs a little less evidence, and traces a curve "
            "or a jump with them.",
            spec=trend,
        ),
        OtherPage(
            title="Trend, with jumps",
            finding=_counted(answer, shapes.jumps, "jump"),
            why="It looks for jumps alone, about one unchanging slope.",
            spec=trend | {"change": "jump"},
        ),
    ]
    selection = shapes.bends.selection
    if selection and selection.papers_breaks is not None:
        dates = selection.fits[selection.papers_breaks].dates
        papers = OtherPage(
            title="Trend, with the papers' noise",
            finding=_found(answer, shapes.bends, dates, "bend"),
            why="It takes the noise to have a short memory, so slow natural swings pass for bends.",
            spec=trend | {"noise": "short"},
        )
        pages.append(papers)
    for name, title, quicker, why in _OTHERS:
        known = find_analysis(name).spec.model_fields
        spec = {"analysis": name} | {key: one for key, one in shared.items() if key in known}
        finding = _first_look(answer, spec | quicker)
        pages.append(OtherPage(title=title, finding=finding, why=why, spec=spec))
    return pages


def _counted(answer: OverviewAnswer, estimate: TrendEstimate, shape: Shape) -> str:
    assert estimate.selection
    return _found(answer, estimate, estimate.selection.fits[estimate.selection.breaks].dates, shape)


def _found(
    answer: OverviewAnswer, estimate: TrendEstimate, dates: tuple[int, ...], shape: Shape
) -> str:
    if not dates:
        return f"No evidence of a {shape}."
    periods = [answer.series.date(estimate.layout.positions[date - 1] + 1) for date in dates]
    return f"{words.plural(len(dates), shape)}, {answer.at(periods, shape)}."


def _first_look(answer: OverviewAnswer, spec: dict[str, Any]) -> str:
    if not answer.is_tested or len(answer.series) > _MOST_OBSERVATIONS:
        return "Open the page to see."
    analysis = find_analysis(spec["analysis"])
    fewer = spec | {"draws": min(answer.spec.draws, _MOST_DRAWS)}
    try:
        with reporting_to(None):
            found = analysis.compute(validated(analysis.spec, fewer)).finding
    except InputError:
        return "It cannot take the series as it is. The page says why."
    dates = [words.when(one.date, answer.series) for one in found.dates]
    text = found.conclusion + f" ({words.listed(dates)})" * (0 < len(dates) <= 4)
    return f"{text[0].upper()}{text[1:]}."
