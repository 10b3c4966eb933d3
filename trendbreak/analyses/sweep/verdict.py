"""A sweep in plain words."""

from collections import Counter
from collections.abc import Iterator, Sequence

from trendbreak.analyses.sweep.result import Cell, Influence
from trendbreak.presentation import words
from trendbreak.presentation.labels import setting_label


def verdict(
    cells: Sequence[Cell],
    counts: Counter[str],
    conclusion: str | None,
    influence: Sequence[Influence],
    *,
    is_own: bool,
) -> str:
    waiting = any(not cell.result and not cell.error for cell in cells)
    if conclusion is None:
        return "No cell has finished yet." if waiting else "No cell could be computed."
    total, agreeing = counts.total(), counts[conclusion]
    if total == 1 and not waiting:
        return f"The one cell with an answer gives “{conclusion}”. Vary a setting to compare."
    whose = "The analysis's own" if is_own else "The" if len(counts) == 1 else "The commonest"
    share = f"all {total}" if agreeing == total else f"{agreeing} of {total}"
    sentences = [
        f"{whose} conclusion, “{conclusion}”, holds in {share} cells{' so far' * waiting}."
    ]
    if others := [f"“{text}” ({n})" for text, n in counts.most_common() if text != conclusion]:
        sentences.append(f"Elsewhere it is {words.listed(others, 'or')}.")
    if len(influence) > 1:
        sentences.append(_most_influential(influence))
    return " ".join(sentences).strip()


def _most_influential(influence: Sequence[Influence]) -> str:
    first = influence[0]
    label = f"“{setting_label(first.setting)}”"
    if first.changes_conclusion:
        return (
            f"The choice that matters most is {label}: changing it alone changes the conclusion "
            f"in {first.changes_conclusion:.0%} of comparisons."
        )
    if first.mean_change:
        return f"The choice that matters most for the figure shown is {label}."
    return ""


def cautions(cells: Sequence[Cell]) -> Iterator[str]:
    yield (
        "Do not pick the best cell: report the whole grid. Among many tries some reject by "
        "chance, and cells that share data are not independent confirmations."
    )
    if errors := [cell.error for cell in cells if cell.error]:
        yield f"{words.plural(len(errors), 'cell')} could not be computed. The first: {errors[0]}"
    if warned := sum(bool(cell.result and cell.result["warnings"]) for cell in cells):
        yield f"There are warnings in {words.plural(warned, 'cell')}. Open a cell to read its own."
