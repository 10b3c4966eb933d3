"""A map's answer in words."""

from analytics.errors import InputError
from analytics.maps.outcomes import LEAST_YEARS
from trendbreak.analyses.trend_map.result import MapSummary
from trendbreak.analyses.trend_map.spec import TrendMapSpec
from trendbreak.analyses.trend_map.summary import MOST, share_text
from trendbreak.presentation import words
from trendbreak.presentation.headline import shortened
from trendbreak.results import Finding, FoundDate, Sample

LEFT_OUT = {"empty": "no values", "constant": "constant values", "too_short": "too few years"}
_WORDS_IN_A_NAME = 11


def headline(summary: MapSummary, name: str, sample: Sample) -> str:
    period, name = words.span(sample.start, sample.end), shortened(name, _WORDS_IN_A_NAME)
    if summary.cells["pending"]:
        done = 1 - summary.cells["pending"] / sum(summary.cells.values())
        return f"Mapping “{name}” over {period}: {share_text(done)} of the cells are done."
    if summary.when is None or summary.upward is None:
        return (
            f"No evidence that the trend of “{name}” changed in any single cell over {period}. "
            f"{_straight_lines(summary)}"
        )
    way = "both upward and downward"
    if max(summary.upward, 1 - summary.upward) >= MOST:
        way = "mostly " * (0 < summary.upward < 1) + (
            "upward" if summary.upward > 0.5 else "downward"
        )
    return (
        f"Over {period}, the trend of “{name}” changed in {share_text(summary.changed)} of the "
        f"area, {way}. Most of that changed {_within(summary.when)}."
    )


def verdict(summary: MapSummary, spec: TrendMapSpec, name: str, sample: Sample) -> str:
    if summary.cells["pending"]:
        return headline(summary, name, sample)
    rate = words.percent(spec.false_discovery_rate)
    count = summary.cells["analysed"]
    cells = "its one cell" if count == 1 else f"each of {words.plural(count, 'cell')}"
    tested = (
        f"“{name}” was tested for one bend in {cells}, from {sample.start} to {sample.end}, "
        f"allowing for slow natural swings. At a false discovery rate of {rate},"
    )
    if summary.when is None or summary.upward is None:
        found = "there is no evidence of a bend in any. That does not show that there is none."
    else:
        found = (
            f"a bend is found in {words.plural(summary.cells_changed, 'cell')}, or "
            f"{share_text(summary.changed)} of the analysed area. Up to {rate} of such finds are "
            f"expected to be false. The slope turned upward in {share_text(summary.upward)} of "
            f"that area, and two thirds of it changed {_within(summary.when)}."
        )
    left_out = f" Not analysed: {_left_out(summary)}." * bool(_left_out(summary))
    return f"{tested} {found} {_straight_lines(summary)}{left_out}"


def finding(summary: MapSummary) -> Finding:
    dates = []
    if summary.when:
        first, last = summary.when
        dates = [FoundDate(date=str((first + last) // 2), within=(str(first), str(last)))]
    return Finding(
        conclusion="evidence of a change" if dates else "no evidence of a change",
        measure="share of the area that changed",
        value=summary.changed,
        dates=dates,
    )


def require_analysed(summary: MapSummary, spec: TrendMapSpec, name: str) -> None:
    if summary.cells["analysed"]:
        return
    problem = f"No cell of “{name}” can be analysed: it has {_left_out(summary)}."
    if summary.cells["too_short"]:
        raise InputError(
            f"{problem} A cell needs values in {words.percent(spec.coverage)} of the years, and "
            f"in at least {LEAST_YEARS}. A year with a missing month has none.",
            "coverage",
            change={"coverage": 0} if spec.coverage else None,
        )
    if spec.region:
        raise InputError(f"{problem} Choose another region.", "region", change={"region": None})
    raise InputError(f"{problem} Choose another variable or period.", "field")


def _straight_lines(summary: MapSummary) -> str:
    ways = {"rose": summary.rising, "fell": summary.falling}
    said = [f"{way} in {share_text(share)}" for way, share in ways.items() if share]
    if not said:
        return "No cell shows a clear overall rise or fall."
    return f"Overall it {said[0]} of the area" + "".join(f", and {one}" for one in said[1:]) + "."


def _left_out(summary: MapSummary) -> str:
    counts = {reason: summary.cells[status] for status, reason in LEFT_OUT.items()}
    return words.listed([f"{words.plural(n, 'cell')} with {why}" for why, n in counts.items() if n])


def _within(years: tuple[int, int]) -> str:
    return f"in {years[0]}" if years[0] == years[1] else f"between {years[0]} and {years[1]}"
