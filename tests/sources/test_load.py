import json

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import trendbreak
from analytics.errors import InputError
from trendbreak.sources import readers
from trendbreak.sources.load import load_series, parse_series, prepare, upload_columns
from trendbreak.sources.matching import with_matching_parts
from trendbreak.specs.mistakes import validated
from trendbreak.specs.series import SeriesSpec
from trendbreak.storage import uploads

TABLE = b"year,NH,SH\n1990,1.5,7.5\n1991,2.5,9.5\n1992,4.5,8.5\n"
HADCRUT, GISTEMP = {"catalog": "hadcrut5-global"}, {"catalog": "gistemp-global"}


@pytest.fixture(autouse=True)
def _own_home(configure, tmp_path):
    configure(home=tmp_path / "home")


def load(series):
    return load_series(validated(SeriesSpec, series))


def trend(series):
    return trendbreak.run({"analysis": "trend", "series": series, "breaks": 0, "draws": 0})


def test_an_upload_a_file_and_values_give_one_hash(tmp_path):
    (tmp_path / "my.csv").write_bytes(TABLE)
    digest = uploads.put(TABLE, "my.csv", "ann")
    sources = [
        {"upload": digest, "column": "SH"},
        {"file": tmp_path / "my.csv", "column": "SH"},
        {"values": np.array([7.5, 9.5, 8.5]), "start": 1990},
    ]
    assert len({load(source).content_hash for source in sources}) == 1
    assert upload_columns({"upload": digest, "steps": "not yet valid"}) == ["NH", "SH"]


def test_a_file_is_read_once_until_it_changes(tmp_path, monkeypatch):
    calls, read = [], readers.read
    monkeypatch.setattr(readers, "read", lambda *given: calls.append(1) or read(*given))
    path = tmp_path / "my.csv"
    path.write_bytes(TABLE)
    load({"file": path}).values[:] = 0
    assert (load({"file": path}).values[0], len(calls)) == (1.5, 1)
    path.write_bytes(TABLE.replace(b"1.5", b"3.5"))
    assert (load({"file": path}).values[0], len(calls)) == (3.5, 2)
    path.write_bytes(TABLE.replace(b"1992", b"1991"))
    for _ in range(2):
        with pytest.raises(InputError, match="1991"):
            load({"file": path})
    assert len(calls) == 3


def test_a_deleted_upload_is_not_remembered():
    digest = uploads.put(TABLE, "my.csv", "ann")
    load({"upload": digest})
    uploads.delete(digest, "ann")
    with pytest.raises(InputError, match="Upload the file again"):
        load({"upload": digest})


def test_a_start_dates_only_a_file_without_dates():
    undated = uploads.put(b"1.5\n0.25\n3.5\n2.75\n", "rate.csv", "ann")
    series = load({"upload": undated, "start": "1961Q1"})
    assert (str(series.end), series.name) == ("1961Q4", "rate, column 1")
    with pytest.raises(InputError, match="dates of its own"):
        load({"upload": uploads.put(TABLE, "my.csv", "ann"), "start": "1991"})


def test_read_options_reach_the_reader():
    series = load({"upload": uploads.put(TABLE, "my.csv", "ann"), "read": {"scale": 2}})
    assert series.values.tolist() == [3, 5, 9]


def test_missing_value_codes_are_mentioned_in_the_result():
    rows = "".join(f"{1990 + t},{0.1 * t + t % 3}\n" for t in range(30))
    digest = uploads.put(f"year,y\n{rows}2020,-999\n".encode(), "my.csv", "ann")
    assert any("999" in warning for warning in trend({"upload": digest}).warnings)


@pytest.mark.parametrize(
    ("index", "start"),
    [
        ([1993, 1991, 1990], "1990"),
        (pd.PeriodIndex(["1991Q2", "1990Q4", "1990Q3"], freq="Q"), "1990Q3"),
        (pd.to_datetime(["1991-02-28", "1990-12-31", "1990-11-30"]), "1990-11"),
        ([199102, 199012, 199011], "1990-11"),
        ([1993.5, 1991.5, 1990.5], "1990"),
        (["-1", "-3", "-4"], "-4"),
    ],
)
def test_a_pandas_series_keeps_its_calendar_and_its_gaps(index, start):
    series = load(pd.Series([4.0, 2.0, 1.0], index=index, name="mine"))
    assert (str(series.start), series.name) == (start, "mine")
    assert_array_equal(series.values, [1, 2, np.nan, 4])


def test_pandas_works_at_any_depth_and_leaves_a_spec_that_runs_again():
    values = pd.Series(np.sin(np.arange(40.0)), index=range(1950, 1990))
    values[1960] = np.nan
    result = trend({"mean_of": [{"values": values, "steps": [{"step": "interpolate"}]}, HADCRUT]})
    spec = json.loads(json.dumps(result.to_dict()["spec"], allow_nan=False))
    assert trendbreak.run(spec).to_dict() == result.to_dict()


def test_notes_reach_the_result_through_every_later_step():
    values = np.random.default_rng(0).normal(size=485).tolist()
    values[100] = None
    steps = [{"step": "interpolate"}, {"step": "annual_mean"}]
    mode = {"values": values, "start": "1950-01", "name": "Mode", "steps": steps}
    filtered = HADCRUT | {"steps": [{"step": "filter", "modes": [mode]}, {"step": "difference"}]}
    warnings = " ".join(trend({"sum_of": [filtered, GISTEMP]}).warnings)
    for fact in ("interpolated: 1958-05", "dropped: 1990", "was filtered of “Mode”"):
        assert fact in warnings


def test_steps_apply_in_order():
    steps = [
        {"step": "window", "start": "1990Q2"},
        {"step": "log"},
        {"step": "difference"},
        {"step": "scale", "factor": 100, "offset": 1},
        {"step": "anomaly", "start": "1990Q3", "end": "1991Q2"},
    ]
    values = np.exp(np.cumsum([9, 0, 1, 2, 3, 4, 7]) / 100)
    series = load({"values": values, "start": "1990Q1", "steps": steps, "name": "Growth"})
    assert (str(series.start), series.name) == ("1990Q3", "Growth")
    assert_allclose(series.values, [0, 0, 0, 0, 6], atol=1e-9)


def test_filters_that_name_one_group_share_their_lags():
    mode = np.random.default_rng(0).normal(size=52)
    noise = np.random.default_rng(1).normal(size=50)
    group = [
        {"values": values, "start": "1902"}
        for values in (mode[2:] + noise, mode[:-2] + 0.1 * noise)
    ]
    step = {"step": "filter", "modes": [{"values": mode, "start": "1900"}], "max_lag": 2}

    def lags(step):
        return [prepare(parse_series(one | {"steps": [step]})).filters[0].lags for one in group]

    assert lags(step) == [((0,),), ((2,),)]
    assert lags(step | {"lags_from": group}) == [((2,),), ((2,),)]
    assert lags(step | {"lags": [[1, 0]]}) == [((0, 1),), ((0, 1),)]


def test_parts_of_different_frequencies_are_mended_at_any_depth():
    volcanoes = {"step": "filter", "modes": [{"catalog": "forcing-volcanic"}]}
    monthly = {"catalog": "gistemp-global-monthly"}
    mixed = {"mean_of": [monthly | {"steps": [volcanoes]}, {"sum_of": [monthly, HADCRUT]}]}
    yearly = {"step": "annual_mean"}
    by_hand = [
        monthly | {"steps": [yearly, volcanoes]},
        {"sum_of": [monthly | {"steps": [yearly]}, HADCRUT]},
    ]
    mended = with_matching_parts(parse_series(mixed))
    assert mended == parse_series({"mean_of": by_hand}) == with_matching_parts(mended)
    assert load_series(mended).frequency == 1


def nested(depth):
    return {"mean_of": [nested(depth - 1)]} if depth else HADCRUT


def test_nesting_up_to_the_limit_is_allowed():
    assert load_series(parse_series(nested(5))).content_hash == load(HADCRUT).content_hash


@pytest.mark.parametrize(
    ("series", "cause"),
    [
        (nested(6), "MAX_NESTING"),
        ({"mean_of": [HADCRUT] * 11}, "MAX_SERIES"),
        ({"sum_of": [{"sum_of": [{"sum_of": [HADCRUT] * 5}] * 5}] * 5}, "made of more than"),
        ({"values": [1.0] * 20_001}, "MAX_OBSERVATIONS"),
        ({"values": []}, "no values"),
        (HADCRUT | {"stand_in": "0" * 64}, "is bundled"),
        ({"mean_of": []}, "at least one"),
        ({"values": [1, float("inf")], "start": "1990Q4"}, "infinite in 1991Q1"),
        ({"catalog": "hadcrut5"}, "Did you mean"),
        ({"catalog": "amo"}, "trendbreak catalog download amo"),
        (HADCRUT | {"values": [1]}, "exactly one"),
        (HADCRUT | {"start": "1990"}, "step window"),
        (HADCRUT | {"column": "NH"}, "only with upload"),
        (HADCRUT | {"steps": [{"step": "anual_mean"}]}, "Did you mean “annual_mean”"),
        (HADCRUT | {"steps": [{"step": "filter", "lags": [0, 1]}]}, "for each mode"),
        (HADCRUT | {"steps": [{"step": "filter", "modes": []}]}, "needs a mode"),
        (
            HADCRUT | {"steps": [{"step": "filter", "modes": [{"file": "a.csv"}]}]},
            "Upload the file",
        ),
        ({"mean_of": [HADCRUT, {"catalog": "soi"}]}, "Add the step annual_mean"),
    ],
)
def test_a_bad_series_is_refused_with_the_cause(series, cause):
    with pytest.raises(InputError, match=cause):
        load_series(parse_series(series))


def test_a_refusal_names_the_step_or_member_at_fault():
    negative = HADCRUT | {"steps": [{"step": "scale"}, {"step": "log"}]}
    for series, field in ((negative, "steps.1"), ({"sum_of": [GISTEMP, negative]}, "sum_of.1")):
        with pytest.raises(InputError, match="logarithm") as refusal:
            load(series)
        assert refusal.value.field == field
