"""Why do these methods exist?"""

from dash import html

from pages.parts.analysis import AnalysisPage
from pages.parts.controls import Slider
from pages.parts.examples import Example
from pages.parts.form import Items, Row
from pages.parts.lab import DRAW_AGAIN, TABS
from pages.parts.site import SpecDict
from pages.parts.workbench import analysis_page
from trendbreak.analyses.lesson.lessons import LESSONS


def controls(spec: SpecDict) -> Items:
    lesson = LESSONS[spec["lesson"]]
    dial = lesson.dial
    return [
        html.H2(lesson.question),
        Slider("value", dial.label, "", least=dial.least, most=dial.most, step=dial.step),
        Row([DRAW_AGAIN]),
        html.Div(lesson.story),
        html.Div([html.Strong("What to notice. "), lesson.notice]),
    ]


PAGE = analysis_page(
    AnalysisPage(
        path="/lab/lessons",
        label="",
        order=81,
        analyses=("lesson",),
        summary="Short lessons on data whose truth is known. Each has one thing to move. "
        "The first draw may be chosen to show the point; the rates say how common it is.",
        examples=[
            Example(
                lesson.title, {"analysis": "lesson", "lesson": name, "seed": lesson.opening_seed}
            )
            for name, lesson in LESSONS.items()
        ],
        controls=controls,
        tabs=TABS,
    )
)
