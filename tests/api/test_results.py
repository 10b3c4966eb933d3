"""A result as text, as HTML, as a frame and as the Python that reproduces it."""

import sys
from types import SimpleNamespace

import numpy as np
import pandas as pd
import plotly.io
import pytest

import trendbreak
from trendbreak.analyses import find_analysis
from trendbreak.documents.script import python_lines
from trendbreak.specs.parse import parse_spec

NAME = "<script>Lake</script>"


@pytest.fixture(scope="module")
def result():
    return trendbreak.trend({"catalog": "hadcrut5-global", "name": NAME}, breaks=1, draws=39)


def test_a_result_and_its_parts_print_briefly(result):
    assert str(result) == repr(result)
    assert (result.headline or result.verdict)[:40] in " ".join(repr(result).split())
    assert len(repr(result)) < 1000
    assert len(repr(result.breaks)) < 1000


def test_the_html_has_the_answer_the_figure_and_the_table_and_no_markup_of_the_users(result):
    html = result._repr_html_()
    assert html.index("&lt;script&gt;Lake") < html.index("Plotly.newPlot") < html.rindex("<table>")
    assert result.view().tables[0].shown_rows[0][0] in html[html.rindex("<table>") :]
    assert NAME not in html


@pytest.mark.parametrize(("shell", "outputs"), [(SimpleNamespace(kernel=1), 3), (object(), 1)])
def test_ipython_gets_a_figure_only_in_a_notebook(result, monkeypatch, shell, outputs):
    monkeypatch.setattr(plotly.io.renderers, "default", "plotly_mimetype")
    shown = []
    ipython = SimpleNamespace(get_ipython=lambda: shell, display=lambda one, raw: shown.append(one))
    monkeypatch.setitem(sys.modules, "IPython", ipython)
    monkeypatch.setitem(sys.modules, "IPython.display", ipython)
    result._ipython_display_()
    assert len(shown) == outputs
    assert sum("application/vnd.plotly.v1+json" in one for one in shown) == (outputs > 1)
    assert shown[0]["text/plain"] == repr(result)


def test_frames_are_dated_alike(result):
    frame, breaks = result.to_frame(), result.to_frame("breaks")
    assert frame.index[[0, -1]].year.tolist() == [1850, int(result.sample.end)]
    assert frame[NAME].tolist() == result.data[0].values
    assert frame["band_low"].tolist() == result.band.low
    date = breaks.loc[0, "date"]
    assert frame["fitted"].diff().diff().shift(-1).abs().idxmax() == date
    assert date in breaks.loc[0, "confidence_set"]
    segments = result.to_frame("segments")
    assert segments.loc[0, "end"] == date
    assert tuple(segments.loc[1, ["interval_low", "interval_high"]]) == result.segments[1].interval
    with pytest.raises(trendbreak.InputError, match="Did you mean “segments”"):
        result.to_frame("segment")


def test_a_curve_that_starts_after_the_lags_is_placed_at_its_own_dates():
    counts = {"coefficient_breaks": 1, "variance_breaks": 0}
    result = trendbreak.mean_variance("nile", ar=2, trend=False, draws=0, **counts)
    fitted = result.to_frame()["fitted"]
    assert fitted.first_valid_index() == pd.Timestamp("1873")
    assert fitted.iloc[-1] == result.fitted[-1]


def test_years_before_the_calendar_are_numbers():
    values = np.abs(np.arange(-20.0, 20)) + np.sin(np.arange(40)) / 10
    result = trendbreak.trend(values, start=-30, breaks=1, draws=0)
    assert result.to_frame().index[0] == -30
    assert result.to_frame("breaks").loc[0, "date"] == -10


def test_the_python_names_only_what_was_chosen(result):
    spec = result.spec | {"series": {"catalog": "nile"}}
    assert "result = trendbreak.trend('nile', draws=39, breaks=1)" in python_lines(spec)


def test_the_python_does_not_date_undated_values_by_the_samples_start():
    series = {"values": np.sin(np.arange(30)).tolist()}
    spec = {"analysis": "trend", "version": 2, "series": series, "start": "5", "draws": 0}
    result, names = trendbreak.run(spec), {}
    exec(python_lines(result.spec), names)
    assert names["result"].data == result.data


PAIR = {
    "numerator": {"catalog": "noaa-land"},
    "denominator": {"values": [1, 3, 2], "start": "1990"},
}
RATIO = {"analysis": "trend_ratio", **PAIR}


@pytest.mark.parametrize(
    "spec",
    [
        RATIO | {"version": 1},
        RATIO | {"start": "1991"},
        RATIO | {"kernel": "daniell"},
        RATIO | {"kernel": "parzen", "noise": "slow"},
        {"analysis": "sweep", "base": RATIO, "vary": {"kernel": ["parzen"], "end": [None, "2000"]}},
        {"analysis": "sweep", "base": RATIO | {"version": 1}, "vary": {"start": [1990]}},
        {"analysis": "extra_break", "series": [{"catalog": "nile"}], "breaks": [1]},
        {"analysis": "trend_map", "field": {"catalog": "a1b-north-america"}, "end": "2000-06"},
        {"analysis": "lesson", "lesson": "coverage"},
        {"analysis": "playground"},
        *({"analysis": "saturation", **one} for one in find_analysis("saturation").warm_up),
    ],
)
def test_the_python_runs_the_same_spec(spec, monkeypatch):
    def parsed(given):
        return parse_spec(given).to_dict()

    def instead(checked):
        return SimpleNamespace(spec=checked.to_dict(), headline="", verdict="", figure=dict)

    monkeypatch.setattr("trendbreak.runner.run_checked", instead)
    whole, names = parsed({"version": 2} | spec), {}
    exec(python_lines(whole), names)
    assert names["result"].spec == whole
