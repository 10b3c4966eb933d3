"""The view of a `trend_map` result."""

from dataclasses import replace

from trendbreak.analyses.trend_map.charts import Maps, picked_series
from trendbreak.analyses.trend_map.result import TrendMapResult
from trendbreak.analyses.trend_map.summary import share_of
from trendbreak.analyses.trend_map.verdict import LEFT_OUT
from trendbreak.presentation import words
from trendbreak.presentation.table import Cell, Number, Table
from trendbreak.presentation.view import Account, View, view_of

ACCOUNT = Account(
    formulas=[
        "y_{t} = μ + βt + δ max(t − d, 0) + u_{t}",
        "LR = n log(SSR of the line / SSR of the best bend)",
    ],
    paragraphs=[
        "Each cell's yearly means get a least-squares line, and the best line with one bend. Both "
        "are judged against noise with a fast part and slow natural swings, fitted to that cell. "
        "A curve or a jump also shows as a bend, so look at a cell before you trust its date.",
        "Thousands of tests at 5% would find hundreds of changes by chance. So a cell counts only "
        "if its p-value passes Benjamini and Hochberg's rule, which bounds the expected share of "
        "false finds on the map. Neighbours share their noise, so false finds come in patches.",
        "That rule needs very small p-values. They come from simulations that are steered towards "
        "large bends and then weighted back, and they assume normal noise.",
    ],
    citation="Benjamini, Y. and Hochberg, Y. (1995). Controlling the false discovery rate. Journal "
    "of the Royal Statistical Society B 57, 289–300.\n"
    "Wilks, D. S. (2016). “The stippling shows statistically significant grid points”. Bulletin of "
    "the American Meteorological Society 97, 2263–2273.",
)


def present(result: TrendMapResult) -> View:
    maps = Maps(result)
    layers = {"change": maps.change, "date": maps.date, "trend": maps.trend}
    fitting = "change" if result.summary.when and not result.summary.cells["pending"] else "trend"
    main = layers.pop(fitting if result.spec["show"] == "auto" else result.spec["show"])()
    others = [] if result.summary.cells["pending"] else [draw() for draw in layers.values()]
    picked = picked_series(result, result.picked) if result.picked else None
    rate = words.percent(result.spec["false_discovery_rate"])
    methods = (
        "In each grid cell we fitted a line and a line with one bend by least squares, and tested "
        "the bend by its likelihood ratio, allowing for slow natural swings in the noise. We held "
        f"the false discovery rate over the map to {rate} (Benjamini and Hochberg 1995; "
        "Wilks 2016)."
    )
    view = view_of(result, [main, picked, *others], [_cells(maps)], ACCOUNT, methods)
    return replace(view, charts_first=True)


def _cells(maps: Maps) -> Table:
    cells, area, rate = maps.cells, maps.centres.area, maps.result.spec["false_discovery_rate"]
    changed, trending = cells.finds("p_break", rate), cells.finds("p_slope", rate)
    upward = cells["slope_after"] > cells["slope_before"]
    kinds = {
        "The slope turned upward": changed & upward,
        "The slope turned downward": changed & ~upward,
        "No evidence of a change": ~changed,
        "Rose overall": trending & (cells["slope"] > 0),
        "Fell overall": trending & (cells["slope"] < 0),
        "No evidence of a trend": ~trending,
    }
    rows: list[list[Cell]] = []
    for kind, chosen in kinds.items():
        share = share_of(area[cells.analysed], chosen)
        rows.append([kind, _count(int(chosen.sum())), Number(f"{share:.1%}", share)])
    counts = maps.result.summary.cells
    rows += [
        [f"Not analysed: {why}", _count(counts[key]), None]
        for key, why in LEFT_OUT.items()
        if counts[key]
    ]
    columns = ["Cells", "Number", "Share of the analysed area"]
    return Table("cells", "What was found", columns, rows, "Areas are weighted by cell size.")


def _count(cells: int) -> Cell:
    return Number(f"{cells:,}", cells)
