"""Did they change together? And is there one more break?"""

from contextlib import suppress
from functools import partial
from typing import Any

from analytics.errors import InputError
from pages.parts import usual_controls as usual
from pages.parts.analysis import AnalysisPage
from pages.parts.controls import Choice, Toggle
from pages.parts.date_restrictions import hypothesis_controls, pair_controls
from pages.parts.examples import Example
from pages.parts.form import Action, Fold, Group, Item, Items, Row
from pages.parts.grids import data_choices
from pages.parts.series_picker import series_picker
from pages.parts.site import SpecDict
from pages.parts.workbench import analysis_page
from trendbreak.analyses.common_breaks.spec import SystemSpec
from trendbreak.presentation.labels import series_label
from trendbreak.settings import settings
from trendbreak.sources.load import load_series
from trendbreak.specs.mistakes import validated
from trendbreak.specs.series import SeriesSpec

QUESTIONS = {
    "common_breaks": "Did they change together?",
    "extra_break": "Is there one more break?",
}
ESTIMATORS = {"fgls": "Feasible GLS, as in the paper", "ml": "Iterated maximum likelihood"}
ORDERS = [
    ("auto", "1 if annual, else by BIC"),
    ("bic", "By BIC"),
    *((p, str(p)) for p in range(13)),
]

HADCRUT = {"catalog": "hadcrut5-global"}
GASES = {"catalog": "forcing-ghg"}
TOTAL = {"catalog": "forcing-total-no-volcanoes"}
LAND, OCEAN = {"catalog": "noaa-land"}, {"catalog": "noaa-ocean"}
PAPERS = {"noise": "short"}
EARLY = {"start": "1900", "end": "1992"}
LATE = {"start": "1963", "end": "2014"}
WHOLE = {"start": "1900", "breaks": [2, 2]}


def together(*series: SpecDict, **settings: Any) -> SpecDict:
    extras = {"lag_set": True, "date_sets": True}
    return {"analysis": "common_breaks", "series": list(series), **extras, **settings}


def one_more(*series: SpecDict, **settings: Any) -> SpecDict:
    """Another break in the first series, given one in each of the others."""
    null = {"breaks": [0] + [1] * (len(series) - 1), "equation": 0}
    return {"analysis": "extra_break", "series": list(series), **null, **settings}


def pacific_filtered(series: SpecDict) -> SpecDict:
    modes = [{"catalog": "soi"}, {"catalog": "pdo"}]
    return series | {"steps": [{"step": "filter", "modes": modes, "trend": True}]}


def atlantic_filtered(record: str) -> SpecDict:
    """The paper's filter: this year's AMO and the NAO of two years before, over 1880–2014."""
    modes = [{"catalog": "amo"}, {"catalog": "nao"}]
    span = {"step": "window", "start": "1880", "end": "2014"}
    return {"catalog": record, "steps": [span, {"step": "filter", "modes": modes, "lags": [0, 2]}]}


def controls(spec: SpecDict) -> Items:
    common = spec["analysis"] == "common_breaks"
    question = "Compare the dates of breaks, or test for a hiatus or a speed-up."
    order = "Lags in the bootstrap's model of the noise."
    return [
        Choice("analysis", "Question", question, options=QUESTIONS, write=_asking),
        *_members(spec, least=2 if common else 1),
        usual.sample_window(),
        *(hypothesis_controls(spec) if common else [_equation(spec)]),
        usual.trimming(),
        *usual.noise(
            spec,
            Choice("ar_order", "VAR order", order, options=ORDERS),
            *(usual.long_run_variance(spec) if common else []),
        ),
        Fold(
            "More settings",
            [
                *(_confidence_sets(spec) if common else []),
                usual.confidence_level(),
                Choice("estimator", "Estimator", "How the system is fitted.", options=ESTIMATORS),
                usual.bootstrap(),
            ],
        ),
    ]


def _asking(spec: SpecDict, analysis: str) -> SpecDict:
    """The other question about the same system: the first series loses or gains a break."""
    kept = {key: value for key, value in spec.items() if key in SystemSpec.model_fields}
    series, (first, *others) = kept.pop("series"), kept["breaks"]
    if analysis == "extra_break":
        asked = one_more(*series) | kept | {"breaks": [max(first - 1, 0), *others]}
    elif others:
        asked = together(*series) | kept | {"breaks": [max(others[0], 1), *others]}
    else:
        asked = together(*series, _another(series)) | kept | {"breaks": [max(first, 1)] * 2}
    return asked | {"analysis": analysis}


def _another(chosen: list[SpecDict]) -> SpecDict:
    taken = [series.get("catalog") for series in chosen]
    offers = (TOTAL, GASES, HADCRUT, {"catalog": "gistemp-global"}, {"catalog": "noaa-global"})
    return next((offer for offer in offers if offer["catalog"] not in taken), GASES)


def _members(spec: SpecDict, least: int) -> list[Item]:
    def added(spec: SpecDict) -> SpecDict:
        series, breaks = spec["series"], spec["breaks"]
        return spec | {"series": [*series, _another(series)], "breaks": [*breaks, breaks[-1]]}

    def without(index: int, spec: SpecDict) -> SpecDict:
        # Settings that name a series by its place would now name another.
        fresh = {"hypothesis": "common", "pair": None, "equation": None}
        rest = {key: spec[key][:index] + spec[key][index + 1 :] for key in ("series", "breaks")}
        return spec | rest | {key: value for key, value in fresh.items() if key in spec}

    count = len(spec["series"])
    common = spec["analysis"] == "common_breaks"
    help = "How often its slope changes." if common else "Those taken for granted, before the test."
    groups = [
        Group(
            f"Series {index + 1}",
            [
                *series_picker(spec, f"series.{index}", "Series"),
                usual.break_count(f"breaks.{index}", "Breaks", help),
                Action(f"remove series.{index}", "Remove", partial(without, index))
                if count > least
                else None,
            ],
        )
        for index in range(count)
    ]
    add = Row([Action("add series", "Add series", added)])
    return [*groups, add if count < settings().max_series else None]


def _equation(spec: SpecDict) -> Choice:
    options = [(None, "Any series"), *enumerate(map(series_label, spec["series"]))]
    return Choice("equation", "One more break in", "Where to look for it.", options=options)


def _confidence_sets(spec: SpecDict) -> list[Item]:
    return [
        Toggle("lag_set", "Confidence set for the lag", "Every lag that the test does not reject."),
        Toggle("date_sets", "Confidence sets for the dates", "For each date, and for a pair."),
        *pair_controls(spec),
    ]


def start_with(series: SpecDict) -> SpecDict:
    """The forcings are annual, so a visitor's finer series is averaged to years."""
    with suppress(InputError):
        if load_series(validated(SeriesSpec, series)).frequency > 1:
            series = series | {"steps": [*(series.get("steps") or []), {"step": "annual_mean"}]}
    return together(series, _another([series]))


def grid(spec: SpecDict) -> dict[str, list[Any]]:
    choices = data_choices(spec, "series.0")
    if spec["series"][1:] in ([GASES], [TOTAL]):
        return choices | {"series.1": [GASES, TOTAL]}
    return choices | {"trim": [0.05, 0.1, 0.15]}


FILTERED = pacific_filtered(HADCRUT)
ATLANTIC = atlantic_filtered("hadcrut5-global")
HEMISPHERES = [atlantic_filtered(f"gistemp-{part}") for part in ("global-latest", "nh", "sh")]
LATEST = {"catalog": "hadcrut5-global-latest"}, {"catalog": "forcing-ghg-latest"}

PAGE = analysis_page(
    AnalysisPage(
        path="/common-breaks",
        label="Common breaks",
        order=20,
        analyses=tuple(QUESTIONS),
        summary="Tests whether several series bend on the same dates, and whether one bends again.",
        examples=[
            Example("Warming and its forcing", together(HADCRUT, TOTAL)),
            Example("Land and ocean", together(LAND, OCEAN, start="1940")),
            Example("Greenhouse gases", together(HADCRUT, GASES)),
            Example("Two breaks, filtered", together(FILTERED, TOTAL, **WHOLE)),
            Example("Was there a hiatus?", one_more(FILTERED, TOTAL, **LATE)),
            Example("Has warming sped up?", one_more(FILTERED, start="1970")),
            Example("As in the paper, 1900–1992", together(HADCRUT, GASES, **EARLY, **PAPERS)),
            Example("As in the paper, 1963–2014", together(HADCRUT, TOTAL, **LATE, **PAPERS)),
            Example("The paper's filter", together(ATLANTIC, GASES, **EARLY, **PAPERS)),
            Example("The paper's hiatus test", one_more(ATLANTIC, TOTAL, **LATE, **PAPERS)),
            Example(
                "Hemispheres, five series", together(*HEMISPHERES, GASES, TOTAL, **EARLY, **PAPERS)
            ),
            Example("To the latest year", together(*LATEST, **WHOLE)),
        ],
        controls=controls,
        start_with=start_with,
        grid=grid,
    )
)
