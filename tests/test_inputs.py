import numpy as np
import pytest
from numpy.testing import assert_allclose

import trendbreak
from analytics.errors import InputError
from trendbreak.inputs import load_inputs
from trendbreak.specs.base import NoiseSpec, SampleSpec
from trendbreak.specs.mistakes import validated
from trendbreak.specs.paths import with_value
from trendbreak.specs.series import SeriesSpec

NOISE = np.random.default_rng(0).normal(size=600)
TIMES = np.sort(np.random.default_rng(1).uniform(0, 1, 600))


class AnySpec(NoiseSpec, SampleSpec):
    series: list[SeriesSpec]


def spec_of(*series, **settings):
    return {"analysis": "any", "version": 2, "series": list(series), **settings}


def load(spec, takes="any", least=0, **options):
    return load_inputs(validated(AnySpec, spec), least, takes, **options)


def followed(spec, change):
    for path, value in change.items():
        spec = with_value(spec, path, value)
    return spec


def record(*gaps, start="1960-01", length=600):
    values = NOISE[:length].copy()
    for gap in gaps:
        values[gap] = np.nan
    return {"values": values.tolist(), "start": start}


def irregular(years, count=600):
    return {
        "values": NOISE[:count].tolist(),
        "times": (2010 - years * TIMES[:: 600 // count]).tolist(),
    }


def test_times_are_sorted_and_repeats_averaged():
    given = {"values": [4, 1, 2, None, 7], "times": ["2000-07-02", 1990.5, 1990.5, 1995, "2003"]}
    (series,) = load(spec_of(given | {"errors": [1, 0.3, 0.4, None, 2]})).series
    assert_allclose([series.years, series.values], [[1990.5, 2000.5, 2003], [1.5, 4, 7]])
    assert_allclose(series.errors, [0.25, 1, 2])
    assert "is repeated" in series.notes[0]


def test_a_missing_error_takes_the_larger_neighbour():
    (series,) = load(spec_of({"values": [1, 3, 2, 5], "errors": [None, 1, None, 2]})).series
    assert series.errors.tolist() == [1, 1, 2, 2]
    assert "no stated error for 2 values" in series.notes[0]


@pytest.mark.parametrize(
    ("more", "cause", "field"),
    [
        ({"times": [1, 2]}, "differ in length: 3 and 2", ".times"),
        ({"errors": [1]}, "differ in length: 3 and 1", ".errors"),
        ({"errors": [1, -1, 1]}, "negative, and number 2", ".errors"),
        ({"times": [1, None, 3]}, "it is empty", ".times.1"),
        ({"times": [1, "May", 3]}, "decimal year or an ISO date", ".times.1"),
        ({"times": [1, 2, 4], "start": "1"}, "not both", ""),
        ({"times": [5, 5, 5]}, "3 values .* have repeated times", ""),
    ],
)
def test_bad_times_and_errors_name_the_cause(more, cause, field):
    with pytest.raises(InputError, match=cause) as refusal:
        load(spec_of({"values": [1, 2, 4], **more}))
    assert refusal.value.field == f"series.0{field}"


def test_a_sample_with_gaps_runs_between_present_values_and_counts_them():
    spec = spec_of(record(slice(10, 30), slice(50, 90), length=100), start="1961", end="1965")
    sample = load(spec, "gaps").common_fields()["sample"]
    assert (sample.start, sample.end, sample.observations) == ("1962-07", "1964-02", 20)
    with pytest.raises(InputError, match=r"at least 21 observations.* has 20"):
        load(spec, "gaps", 21)


UNEVEN = {
    "a gap of 2 months": [record(slice(50, 52))],
    "a gap of 200 months": [record(slice(300, 500))],
    "3 gaps, the longest of 22 months": [record(5, slice(100, 122), slice(400, 402))],
    "the longest of 1 month": [record(slice(3, -1, 7))],
    "a gap of 9 years": [record(slice(20, 29), start="1900", length=50)],
    "a gap of 30 months": [record(slice(90, 120)), record(7, slice(400, 440))],
    "is annual": [record(7, slice(90, 120)), record(30, start="1950", length=80)],
    "is quarterly": [{"sum_of": [record(), record(start="1960Q1")]}],
    "days apart": [irregular(4)],
    "months apart": [irregular(50)],
    "irregular times, .* years apart": [irregular(300, 100)],
    "3 years to 511 years": [{"catalog": "gisp2"}],
    "different times": [irregular(50), irregular(51, 300)],
    "irregular times and": [irregular(50), record()],
}


@pytest.mark.parametrize("cause", UNEVEN)
def test_a_refusal_has_a_remedy_that_works_the_first_time(cause):
    spec = spec_of(*UNEVEN[cause])
    with pytest.raises(InputError, match=cause) as refusal:
        load(spec, "complete")
    for series in load(followed(spec, refusal.value.change), "complete").series:
        assert series.observations == len(series) >= 30
        assert_allclose(np.diff(series.years), series.step)


def test_a_remedy_keeps_a_given_date_in_the_sample():
    series = record(slice(100, 300))
    spec = {"analysis": "robust_break", "series": series, "date": "1964-01"}
    with pytest.raises(InputError) as refusal:
        trendbreak.run(spec)
    assert refusal.value.change == {"start": "1960-01", "end": "1968-04"}


def test_a_change_and_a_line_survive_from_inside_a_series(monkeypatch):
    def refuse(spec):
        raise InputError("Which?", change={"read.decimal": "comma"}, line=7)

    monkeypatch.setattr("trendbreak.sources.load.reading_of", refuse)
    filtered = record() | {"steps": [{"step": "filter", "modes": [{"upload": "0"}]}]}
    with pytest.raises(InputError) as refusal:
        load(spec_of({"mean_of": [record(), filtered]}))
    assert refusal.value.change == {"series.0.mean_of.1.steps.0.modes.0.read.decimal": "comma"}
    assert (refusal.value.field, refusal.value.line) == ("series.0", 7)


def test_seasons_are_decided_for_each_series():
    spec = spec_of({"catalog": "co2-mauna-loa"}, {"catalog": "gistemp-global-monthly"})
    raw = load(spec | {"version": 1})
    kept, removed = load(spec, seasons="kept"), load(spec)
    assert (raw.seasonal, kept.seasonal) == ([False, False], [True, False])
    assert load(spec | {"seasonal": True}).seasonal == [True, True]
    assert_allclose(kept.series[0].values, raw.series[0].values)
    assert np.diff(removed.series[0].values).std() < 0.3 * np.diff(raw.series[0].values).std()
    assert "taken out" in removed.common_fields()["warnings"][0]
    (caution,) = raw.common_fields()["advice"]
    mended = load(followed(spec | {"version": 1}, caution.change))
    assert caution not in mended.common_fields()["advice"]
    assert mended.seasonal == [True, False]
