"""What the lab's three pages share."""

from pages.parts.form import Action
from pages.parts.site import SpecDict

TABS = {"Playground": "/lab", "Lessons": "/lab/lessons", "Experiments": "/lab/experiments"}


def _next_seed(spec: SpecDict) -> SpecDict:
    return spec | {"seed": spec["seed"] + 1}


DRAW_AGAIN = Action("draw", "Draw again", _next_seed)
