"""The frame that all charts share: type, axes, legend and margins."""

import html
import textwrap
from collections.abc import Sequence
from typing import Any

from trendbreak.presentation.palette import GREY, GRID, INK

Json = dict[str, Any]

FONT = "-apple-system, BlinkMacSystemFont, 'Segoe UI', Roboto, 'Liberation Sans', sans-serif"
PLOTLY_CONFIG = {"displayModeBar": False, "showSendToCloud": False, "showTips": False}

_PANEL_GAP = 0.04


def plain(text: str) -> str:
    """Text that Plotly shows as it is, not as markup."""
    return html.escape(text, quote=False)


def axis_ids(panel: int) -> tuple[str, str]:
    """How traces refer to a panel's y axis, and its key in the layout."""
    suffix = str(panel + 1) if panel else ""
    return f"y{suffix}", f"yaxis{suffix}"


def frame(x: str, panels: Sequence[str], shares: Sequence[float] | None, height: int) -> Json:
    layout: Json = {
        "height": height,
        "font": {"family": FONT, "size": 13, "color": INK},
        "paper_bgcolor": "white",
        "plot_bgcolor": "rgba(0,0,0,0)",
        "margin": {"l": 56, "r": 12, "t": 16, "b": 44},
        "legend": {"orientation": "h", "x": 0, "y": 1.01, "yanchor": "bottom"}
        | {"bgcolor": "rgba(0,0,0,0)", "font": {"size": 12}, "traceorder": "normal"},
        "hovermode": "closest",
        "xaxis": _axis(x) | {"anchor": axis_ids(len(panels) - 1)[0], "showgrid": False},
        "shapes": [],
        "annotations": [],
    }
    weights = shares or [1.0] * len(panels)
    room = 1 - _PANEL_GAP * (len(panels) - 1)
    top = 1.0
    for panel, (title, weight) in enumerate(zip(panels, weights, strict=True)):
        share = room * weight / sum(weights)
        letters_in_panel = max(int(share * (height - 90) / 6.5), 12)
        axis = _axis(title, letters_in_panel) | {"domain": [max(top - share, 0), top]}
        layout[axis_ids(panel)[1]] = axis
        top -= share + _PANEL_GAP
    return layout


def paper_extras(layout: Json, title: str, source: str) -> Json:
    """What a figure needs away from its page: the title above and the source underneath."""
    lines = textwrap.wrap(source, 130)
    credit = {
        "text": "<br>".join(map(plain, lines)),
        "font": {"size": 11, "color": GREY},
        "showarrow": False,
        "align": "left",
    }
    credit |= {"xref": "paper", "x": 0, "yref": "paper", "y": 0, "yanchor": "top", "yshift": -52}
    footer = 64 + 15 * len(lines)
    return {
        "title": {"text": plain(title), "x": 0.01, "y": 0.98, "yanchor": "top"},
        "height": layout["height"] + 20 + footer,
        "margin": layout["margin"] | {"t": 84, "b": footer},
        "annotations": [*layout["annotations"], credit] if lines else layout["annotations"],
    }


def _axis(title: str, letters_in_line: int = 60) -> Json:
    lines = textwrap.wrap(title, letters_in_line, max_lines=3, placeholder="…")
    return {
        "title": {"text": "<br>".join(map(plain, lines)), "standoff": 8, "font": {"size": 13}},
        "automargin": True,
        "gridcolor": GRID,
        "zeroline": False,
        "showline": True,
        "linecolor": GREY,
        "ticks": "outside",
        "tickcolor": GREY,
        "exponentformat": "power",
    }
