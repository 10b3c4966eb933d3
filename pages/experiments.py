"""Do the papers' tables hold?"""

from typing import Any

from pages.parts.analysis import AnalysisPage
from pages.parts.controls import Choice, Choices, Control, Number, TextList
from pages.parts.examples import Example
from pages.parts.form import Items, Row
from pages.parts.lab import TABS
from pages.parts.site import SpecDict
from pages.parts.workbench import analysis_page
from trendbreak.analyses import find_analysis
from trendbreak.analyses.experiment.registry import designs_by_method, find_design
from trendbreak.presentation.labels import setting_label, value_label


def experiment(design: str, **settings: Any) -> SpecDict:
    return {"analysis": "experiment", "design": design, **settings}


def controls(spec: SpecDict) -> Items:
    groups = {
        find_analysis(method).question: {design.name: design.title for design in designs}
        for method, designs in designs_by_method().items()
    }
    return [
        Choice(
            "design",
            "Experiment",
            "A paper's table, or a check of our own.",
            groups=groups,
            write=lambda spec, name: experiment(name, seed=spec["seed"]),
        ),
        Row(
            [
                Number("replications", "Replications", "For each row.", least=2, step=100),
                Number("seed", "Seed", "Same seed, same answer.", least=0),
            ]
        ),
        *(_own_setting(spec["design"], name) for name in find_design(spec["design"]).ranges),
    ]


def _own_setting(design_name: str, name: str) -> Control:
    design = find_design(design_name)
    allowed, label = design.ranges[name], setting_label(name)

    def read(spec: SpecDict) -> list[Any]:
        value = spec.get(name)
        return value if isinstance(value, list) else [] if value is None else [value]

    if isinstance(allowed[0], str):
        options = {value: value_label(name, value) for value in allowed}
        return Choices(name, label, "Empty runs them all.", options=options, read=read)
    usual = sorted({row[name] for row in design.rows if name in row})
    return TextList(
        name,
        label,
        f"From {allowed[0]:g} to {allowed[1]:g}. Empty runs the design's own values.",
        placeholder=", ".join(f"{value:g}" for value in usual),
        read=read,
        write=lambda spec, typed: spec | {name: typed and [*map(_number, typed)]},
    )


def _number(text: str) -> float | str:
    """What is not a number is left for the spec to refuse in words."""
    try:
        return int(text) if text.lstrip("-").isdecimal() else float(text.replace("n", "?"))
    except ValueError:
        return text


PAGE = analysis_page(
    AnalysisPage(
        path="/lab/experiments",
        label="",
        order=82,
        analyses=("experiment",),
        summary="Runs the papers' Monte Carlo experiments with the code behind these pages. Watch "
        "the rates settle beside the published ones.",
        examples=[
            Example(
                "Four tests of a ratio",
                experiment("vogelsang-nawaz-table-2", observations=100, replications=300),
            ),
            Example(
                "Tests on break dates",
                experiment("kim-tables-1-to-3", slope_change=0.5, correlation=0),
            ),
            Example("Finding an eruption", experiment("pretis-table-2")),
            Example("Saturation against the Lasso", experiment("pretis-figure-4")),
            Example("Power of the robust tests", experiment("vogelsang-table-7", replications=300)),
            Example("Choosing the counts", experiment("perron-table-11", replications=200)),
        ],
        controls=controls,
        tabs=TABS,
    )
)
