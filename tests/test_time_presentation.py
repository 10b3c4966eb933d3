import numpy as np
import pytest

from analytics.periods import Period
from analytics.series import Series
from trendbreak.presentation import words
from trendbreak.presentation.chart import Chart
from trendbreak.presentation.observed import draw_observed
from trendbreak.presentation.time_axis import TimeAxis


def at(times, origin=None):
    return Series.at_times(np.arange(len(times), dtype=float), np.array(times), age_origin=origin)


STEPS = np.arange(50.0)
RECORDS = [
    (at(2020 + STEPS / 366), "2020-01-11", "2020-01-11 to 2020-01-13", "day"),
    (at(1900 + 0.37 * STEPS), "1903.7", "1903.7–1904.4", "decade"),
    (at(-8050.5 + 19.3 * STEPS, 1950), "9,808 years BP", "9,808–9,769 years BP", "decade"),
    (at(-48050 + 730 * STEPS, 1950), "42.7 ka BP", "42.7–41.2 ka BP", "thousand years"),
    (at(-5e6 + 1950 + 9e4 * STEPS), "4.10 Ma", "4.10–3.92 Ma", "million years"),
]


@pytest.mark.parametrize(("series", "date", "span", "unit"), RECORDS)
def test_dates_and_slopes_are_said_to_suit_the_record(series, date, span, unit):
    assert words.when(series.date(11), series) == date
    assert words.date_set([series.date(t) for t in (11, 12, 13)], series) == span
    assert words.slope_unit("m", series).label == f"m per {unit}"
    assert [series.position(series.said(t)) for t in range(2, 50)] == list(range(2, 50))


def test_a_slope_is_converted_from_decades():
    assert words.slope_unit("", RECORDS[3][0]).factor == 100
    assert words.slope_unit("", Series(STEPS[:24], Period.parse("2000-01"))).factor == 1


def test_a_run_is_of_consecutive_observations():
    series = at([1.5, 2, 90, 91.5, 92, 300])
    dates = [series.date(t) for t in (1, 2, 3, 5, 6)]
    assert words.runs(dates, series) == [("1.5", "90"), ("92", "300")]


def test_every_mark_of_a_chart_is_placed_in_ages():
    series = RECORDS[3][0]
    chart = Chart("", "", y="", time_axis=TimeAxis.of(series))
    chart.line(series.years, series.values, "", "#000000")
    chart.rule(x=-18050, label="here")
    chart.shade(-18050, -8050, "#000000")
    rule, shade = chart.layout["shapes"]
    places = chart.traces[0]["x"][0], rule["x0"], chart.layout["annotations"][0]["x"], shade["x1"]
    assert places == (50, 20, 20, 10)
    axis = chart.layout["xaxis"]
    assert (axis["title"]["text"], axis["autorange"]) == ("Age (ka BP)", "reversed")


def test_neither_a_line_nor_its_errors_bridge_a_hole():
    series = at([*np.arange(1900.5, 1950), 1975.5, *np.arange(2000.5, 2050)])
    chart = Chart("", "", y="", time_axis=TimeAxis.of(series))
    draw_observed(chart, series.years, series.values, "", "#000000", errors=np.ones(101))
    band, whisker, line = chart.traces
    for trace in (band, line):
        assert np.nanmax(np.abs(np.diff(np.array(trace["x"], dtype=float)))) == 1
    assert whisker["y"] == pytest.approx([50 - 1.96, 50 + 1.96, None])
