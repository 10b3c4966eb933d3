"""One colour-blind-safe palette (Okabe and Ito), with a meaning for each colour.

Figures are drawn for white paper. The style sheet swaps INK and GRID for the dark theme.
"""

BLUE = "#0072b2"
VERMILION = "#d55e00"
GREEN = "#009e73"
ORANGE = "#e69f00"
PURPLE = "#cc79a7"
SKY = "#56b4e9"
GREY = "#868e96"
INK = "#212529"
GRID = "#e9ecef"

FIT = VERMILION
"""Fitted models, estimates and their confidence sets."""

CONTRAST = GREEN
"""What the fit is compared with: a restricted fit, a null value, another estimator."""

SEQUENTIAL = "Viridis"
DIVERGING = [
    [step / 6, colour]
    for step, colour in enumerate(
        ("#053a6b", BLUE, "#92c9e8", "#fbfaf7", "#f5b583", VERMILION, "#752800")
    )
]
"""From blue through white to vermilion, for values either side of zero."""

_SERIES = (BLUE, PURPLE, ORANGE, SKY, GREY)


def series_colour(index: int) -> str:
    """The colour of a spec's index-th series in every figure."""
    return _SERIES[index % len(_SERIES)]


def translucent(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"
