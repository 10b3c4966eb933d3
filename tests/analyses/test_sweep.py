import numpy as np
import pandas as pd
import pytest

import trendbreak
from analytics.draws import using_threads
from tests.advice import faults_of_advice
from trendbreak import InputError
from trendbreak.analyses.sweep.compute import combine
from trendbreak.documents.report import html_report
from trendbreak.outcomes import Outcome
from trendbreak.specs.parse import parse_spec

HADCRUT, GISTEMP = {"catalog": "hadcrut5-global"}, {"catalog": "gistemp-global"}
TREND = {"analysis": "trend", "series": HADCRUT, "breaks": 1, "draws": 49}


def sweep(vary, base=TREND):
    return {"analysis": "sweep", "base": base, "vary": vary}


def test_each_cell_equals_its_single_run_on_any_number_of_threads():
    spec = sweep({"series": [HADCRUT, GISTEMP], "trim": [0.1, 0.3]})
    result = trendbreak.run(spec).to_dict()
    assert [cell["settings"]["trim"] for cell in result["cells"]] == [0.1, 0.3, 0.1, 0.3]
    for cell in result["cells"]:
        assert cell["result"] == trendbreak.run(TREND | cell["settings"]).to_dict()
    with using_threads(1):
        assert trendbreak.run(spec).to_dict() == result


def test_a_failing_cell_says_why_and_spoils_no_other():
    result = trendbreak.run(sweep({"start": ["1900", "1500", "soon"]}))
    done, outside, invalid = result.cells
    assert (done.error, done.result["sample"]["start"], outside.result) == (None, "1900", None)
    assert "outside the data" in outside.error
    assert "not a period" in invalid.error
    assert "2 cells could not be computed" in " ".join(result.warnings)
    assert "outside the data" in html_report(result)


def test_a_grid_in_which_every_cell_fails_is_still_a_result():
    result = trendbreak.run(sweep({"start": ["1400", "1500"], "trim": [0.1, 0.2]}))
    assert result.verdict == "No cell could be computed."
    assert result.figure().data


def test_the_summary_names_the_choice_that_turns_the_answer():
    base = {"analysis": "trend_ratio", "numerator": {"catalog": "noaa-land"}, "null_ratio": 1}
    base |= {"denominator": {"catalog": "noaa-ocean"}, "start": "1970"}
    result = trendbreak.run(sweep({"level": [0.9, 0.95], "null_ratio": [1, 100]}, base))
    assert (result.conclusion, result.agreeing) == ("a ratio above 1", 2)
    assert [(one.setting, one.changes_conclusion) for one in result.influence] == [
        ("null_ratio", 1),
        ("level", 0),
    ]
    assert "holds in 2 of 4 cells" in result.verdict
    assert "matters most is “Null ratio”" in result.verdict
    assert "Do not pick the best cell" in result.warnings[0]


def test_assumed_breaks_are_not_said_to_hold_and_a_button_tests_them():
    result = trendbreak.run(sweep({"trim": [0.1, 0.15]}, TREND | {"breaks": 3}))
    assert "holds" not in result.headline + result.verdict
    assert "Its dates, 1912, 1941 and 1971, recur in all." in result.headline
    assert [one.change for one in result.advice if one.change] == [{"base.breaks": "auto"}]
    assert list(faults_of_advice(result)) == []


def test_a_date_recurs_only_where_it_is_found_and_counts_only_where_it_could_be():
    years = np.arange(1900, 2000)
    noise = np.random.default_rng(0).normal(0, 0.05, 100)
    early, late = (
        {"values": (noise + np.maximum(years - year, 0)).tolist(), "start": "1900"}
        for year in (1930, 1970)
    )
    vary = {"series": [early, late], "start": [None, "1940"]}
    result = trendbreak.run(sweep(vary, TREND | {"series": early}))
    assert [(one.date, one.found, one.of) for one in result.dates] == [("1930", 1, 2)]
    assert "1970" in result.view().charts[0].traces[0]["text"][1][0]


def test_cells_still_to_come_are_drawn_as_such():
    spec = parse_spec(sweep({"trim": [0.1, 0.2], "breaks": [1, 2]}))
    done = Outcome(trendbreak.run(spec.parts()[0]).to_dict())
    result = combine(spec, [done, *[Outcome()] * 3])
    assert "so far" in result.verdict
    assert result.view().charts[0].traces[0]["text"][1] == ["…", "…"]


def test_inner_settings_apply_to_each_outer_value():
    steps = [{"step": "difference"}]
    parts = parse_spec(sweep({"series.steps": [steps], "series": [GISTEMP]})).parts()
    assert parts[0]["series"] == GISTEMP | {"steps": steps}


def test_python_callers_may_vary_over_ranges_arrays_and_pandas_series():
    own = pd.Series(np.random.default_rng(0).normal(size=40).cumsum(), range(1950, 1990))
    result = trendbreak.run(sweep({"series": [own], "breaks": range(2), "trim": np.array([0.2])}))
    assert [len(cell.result["breaks"]) for cell in result.cells] == [0, 1]


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        (sweep({"trimm": [0.1]}), "no setting “trimm”.*“trim”"),
        (sweep({"alpha": [0.1]}), "no setting “alpha”"),
        (sweep({"analysis": ["trend"]}), "no setting “analysis”"),
        (sweep({"series.0": [HADCRUT]}), "no setting “series.0”"),
        (sweep({"trim.low": [0.1]}), "no setting “trim.low”"),
        (sweep({"trim": []}), "“trim” needs a list"),
        (sweep({"trim": 0.1}), "“trim” needs a list"),
        (sweep({"seed": range(10**9)}), "500"),
        (sweep({"seed": [*range(30)], "draws": [*range(30)]}), "900 cells.*500"),
        (sweep({"trim": [0.1]}, sweep({"trim": [0.1]})), "cannot be swept"),
        (sweep({"trim": [0.1]}, TREND | {"brakes": 1}), "“breaks”"),
    ],
)
def test_a_bad_grid_is_refused_by_name(spec, message):
    with pytest.raises(InputError, match=message):
        parse_spec(spec)


@pytest.mark.parametrize("vary", [{"series": [{"file": "a.csv"}]}, {"series.file": ["a.csv"]}])
def test_a_request_cannot_vary_over_files(vary):
    with pytest.raises(InputError, match="Upload the file"):
        parse_spec(sweep(vary))
