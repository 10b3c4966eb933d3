"""Is the shift real, however persistent the noise?"""

from typing import Any

from analytics.robust_break.models import stationary_statistic
from pages.parts import usual_controls as usual
from pages.parts.analysis import AnalysisPage
from pages.parts.controls import Choice, Number, Text, Toggle
from pages.parts.examples import Example
from pages.parts.form import Fold, Items, Row
from pages.parts.grids import data_choices
from pages.parts.series_picker import series_picker
from pages.parts.site import SpecDict
from pages.parts.workbench import analysis_page

MODELS = {"slope": "The slope (lines meet)", "level": "The level", "both": "Level and slope"}
HYPOTHESES = {"both": "Either shift", "level": "The level's shift", "slope": "The slope's shift"}
STATISTICS = {"union": "The union: any noise", "ps": "PS", "psw": "PSW", "w": "T⁻¹W"}
FORMS = {"sup": "Sup: the best date", "exp": "Exp: a weighted average", "mean": "Mean: all dates"}
DIRECTIONS = {"two_sided": "Either way", "increase": "A rise", "decrease": "A fall"}


def shift_in(series: SpecDict, **settings: Any) -> SpecDict:
    return {"analysis": "robust_break", "series": series, **settings}


def controls(spec: SpecDict) -> Items:
    return [
        *series_picker(spec, "series", "Series"),
        usual.sample_window(),
        Choice(
            "model",
            "What may shift",
            "The series has a linear trend in every case.",
            options=MODELS,
            write=lambda spec, model: _asking(spec | {"model": model}, None),
        ),
        Text(
            "date",
            "Known date",
            "The last period before the shift, if you knew it before seeing the data.",
            placeholder="Unknown: search for it",
        ),
        Choice(
            "statistic",
            "Test for the verdict",
            "Choose before you look. T⁻¹W suits noise like a random walk; PS and PSW suit calmer "
            "noise, and PSW is the better at level shifts. The union has power in both.",
            options=STATISTICS,
            read=_statistic,
        ),
        *usual.noise(spec),
        Fold("More settings", [*_question(spec), usual.confidence_level(), *_power(spec)]),
    ]


def _statistic(spec: SpecDict) -> str:
    """The test that "auto" stands for."""
    if spec["statistic"] != "auto":
        return str(spec["statistic"])
    null = spec["hypothesis"] or spec["model"]
    return "union" if spec["version"] > 1 else stationary_statistic(null)


def _question(spec: SpecDict) -> Items:
    searching, null = spec["date"] is None, spec["hypothesis"] or spec["model"]
    return [
        Choice(
            "hypothesis",
            "Shift to test",
            "One shift can be tested with the other left free.",
            options=HYPOTHESES,
            read=lambda _: null,
            write=_asking,
        )
        if spec["model"] == "both"
        else None,
        Choice(
            "alternative",
            "Direction",
            "A one-sided test has more power, if you chose its side in advance.",
            options=DIRECTIONS,
            write=lambda spec, side: spec | {"alternative": side, "form": "sup"},
        )
        if null != "both"
        else None,
        Choice("form", "Across dates", "How the dates' statistics become one.", options=FORMS)
        if searching and spec["alternative"] == "two_sided"
        else None,
        usual.trimming("The share of the sample at each end that is not searched.")
        if searching
        else None,
    ]


def _asking(spec: SpecDict, hypothesis: str | None) -> SpecDict:
    """A joint test has no direction, so choosing one drops the direction with its control."""
    joint = (hypothesis or spec["model"]) == "both"
    return spec | {"hypothesis": hypothesis} | ({"alternative": "two_sided"} if joint else {})


def _power(spec: SpecDict) -> Items:
    is_simulated = spec["noise"] == "slow" or _statistic(spec) == "union"
    draws = Number("draws", "Draws", "Simulated series.", least=0, step=500)
    seed = Number("seed", "Seed", "Same seed, same answer.", least=0)
    return [
        Toggle("power", "Simulate power", "How often each test finds a shift in noise like this."),
        Row([draws, seed]) if spec["power"] or is_simulated else None,
    ]


def grid(spec: SpecDict) -> dict[str, list[Any]]:
    return data_choices(spec) | {"statistic": ["union", "w", "ps", "psw"]}


HADCRUT = {"catalog": "hadcrut5-global"}
AS_IN_THE_PAPER = {"noise": "short", "statistic": "ps", "trim": 0.01, "level": 0.9}
ANNUAL_PDO = {"catalog": "pdo", "steps": [{"step": "annual_mean"}]}

PAGE = analysis_page(
    AnalysisPage(
        path="/robust-break",
        label="Robust test",
        order=50,
        analyses=("robust_break",),
        summary="Tests for a shift in level or slope, whether the noise is calm or a random walk.",
        examples=[
            Example("The Nile's drop", shift_in({"catalog": "nile"}, model="level")),
            Example("CO₂ forcing", shift_in({"catalog": "forcing-co2"})),
            Example("Global temperature", shift_in(HADCRUT, power=True)),
            Example(
                "A pause after 1998?", shift_in(HADCRUT, start="1970", end="2014", date="1998")
            ),
            Example(
                "US real GNP", shift_in({"catalog": "us-real-gnp"}, model="both", **AS_IN_THE_PAPER)
            ),
            Example(
                "Pacific shift of 1976",
                shift_in(ANNUAL_PDO, model="level", start="1947", end="1998", date="1976"),
            ),
            Example("Arctic warming", shift_in({"catalog": "gistemp-arctic"})),
        ],
        controls=controls,
        start_with=shift_in,
        grid=grid,
    )
)
