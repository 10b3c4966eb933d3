import io
import json

import numpy as np
import pytest
import xarray as xr
from scipy.signal import lfilter

import trendbreak
from analytics.draws import using_threads
from analytics.errors import InputError
from scripts.validate_maps import correlated, independent, planted_rates
from tests.made_fields import mapped, monthly_field, saved, yearly_field
from trendbreak.analyses.trend_map import blocks
from trendbreak.analyses.trend_map.compute import combine
from trendbreak.documents.report import html_report
from trendbreak.outcomes import Outcome, outcomes_of
from trendbreak.specs.parse import parse_spec
from trendbreak.specs.paths import with_value

FIELD = yearly_field()
EXAMPLE = {"analysis": "trend_map", "field": {"catalog": "a1b-north-america"}, "start": "1980"}


def ragged():
    field = yearly_field()
    field[:, 0, 0], field[:, 0, 1], field[8:, 0, 2] = np.nan, -1.8, np.nan
    field[20:28, 4, 3] = field[:5, 5, 5] = field[::7, 1, 1] = np.nan
    return field


def test_planted_bends_are_found_and_dated():
    result = mapped(FIELD)
    north, south = (
        result.to_xarray().sel(lat=slice(0, 90)),
        result.to_xarray().sel(lat=slice(-90, 0)),
    )
    assert north.break_found.all()
    assert south.break_found.sum() <= 3
    assert north.date.median() == 1985
    assert north.date.std() < 2
    assert north.slope_after.values == pytest.approx(1, abs=0.2)
    assert ((south.slope_low < 0) & (south.slope_high > 0)).mean() > 0.9
    assert "1950–2009" in result.headline
    assert "“tas”" in result.headline


def test_the_headlines_share_is_of_the_area_and_not_of_the_cells():
    result = mapped(
        yearly_field(lat=np.array([-60.0, -20, 20, 60]) + 15), false_discovery_rate=0.01
    )
    maps = result.to_xarray()
    assert maps.break_found.mean() == 0.5
    share = maps.break_found.weighted(np.cos(np.radians(maps.lat))).mean()
    assert result.summary.changed == pytest.approx(float(share))
    assert "changed in 39% of the area, upward" in result.headline
    assert 1983 <= result.summary.when[0] <= result.summary.when[1] <= 1987


@pytest.mark.parametrize("noise", [independent, correlated])
def test_in_slow_noise_planted_bends_are_found_and_few_finds_are_false(noise):
    fast, slow = np.random.default_rng(0).standard_normal((2, 800, 250))
    stretches = 0.1 * lfilter([1], [1, -0.3], fast) + 0.025 * lfilter([1], [1, -0.93], slow)
    rates = planted_rates(stretches[:, 100:], noise, 6)
    assert rates["Planted bends found"] >= 0.95
    assert rates["Finds that are false"] <= 0.12


def test_noise_alone_gives_no_evidence_and_not_a_claim_of_none():
    result = mapped(FIELD.sel(lat=slice(-90, 0)))
    assert result.headline.startswith("No evidence that")
    assert (result.finding.value, result.finding.dates) == (0, [])


def test_cells_with_gaps_are_analysed_and_the_others_are_marked():
    result = mapped(ragged())
    maps = result.to_xarray()
    assert maps.status.values[0, :4].tolist() == [1, 2, 3, 0]
    assert maps.slope.isnull().sum() == maps.p_break.isnull().sum() == maps.date.isnull().sum() == 3
    assert not maps.break_found[0, :3].any()
    assert maps.break_found[4, 3]
    legend = [trace.name for trace in result.figure().data if trace.showlegend]
    assert legend == [
        "Pale and hatched: no evidence of a change",
        "No values",
        "Constant",
        "Too few years",
    ]


@pytest.mark.parametrize("cell", [(0, 4), (1, 1), (2, 7), (4, 3), (5, 5)])
def test_a_cell_agrees_with_the_trend_of_its_series(cell):
    field = ragged() + 2 * yearly_field(seed=1).sel(lat=-10, drop=True)
    own = mapped(field).to_xarray().isel(lat=cell[0], lon=cell[1])
    series = {"field": field, "point": {"lat": float(own.lat), "lon": float(own.lon)}}

    def trend(**settings):
        return trendbreak.run({"analysis": "trend", "version": 2, "series": series, **settings})

    [line], bent = trend(breaks=0).segments, trend(breaks=1, draws=0)
    assert line.slope == pytest.approx(float(own.slope), rel=1e-9)
    assert line.interval == pytest.approx((float(own.slope_low), float(own.slope_high)), abs=1e-3)
    assert float(bent.breaks[0].date) == own.date
    assert [one.slope for one in bent.segments] == pytest.approx(
        [float(own.slope_before), float(own.slope_after)]
    )
    p_value = trend(max_breaks=1, draws=1999).selection[0].p_bootstrap
    error = np.sqrt(p_value * (1 - p_value) * (1 / 2000 + 1 / 1024))
    assert p_value == pytest.approx(float(own.p_break), abs=3 * error)


def test_patchy_cells_get_a_caution_whose_change_ends_it():
    field = yearly_field()
    field[:30, :2] = np.nan
    [caution] = [one for one in mapped(field).advice if one.severity == "caution"]
    after = mapped(field, **caution.change)
    assert after.summary.cells["too_short"] == 16
    assert all(one.severity == "note" for one in after.advice)


@pytest.mark.parametrize(
    ("field", "words"),
    [
        (FIELD.clip(min=1), "repeat the value before"),
        (FIELD + ((FIELD.year - 1950) / 10) ** 2, "wander"),
    ],
)
def test_finds_in_cells_that_break_the_assumptions_are_doubted(field, words):
    assert any(words in one.text for one in mapped(field).advice if one.severity == "caution")


def test_a_change_too_faint_for_any_cell_is_sought_in_their_mean():
    spec = EXAMPLE | {"start": None, "end": "2025"}
    result = trendbreak.run(spec)
    [caution] = [one for one in result.advice if one.severity == "caution"]
    after = trendbreak.run(spec | caution.change)
    assert result.summary.changed == 0
    assert after.picked.p_break < 0.01
    assert caution not in after.advice


def test_dates_held_back_by_the_trimming_get_a_caution_whose_change_frees_them():
    [caution] = [one for one in mapped(FIELD, trim=0.45).advice if one.severity == "caution"]
    assert "first or the last" in caution.text
    assert mapped(FIELD, **caution.change).summary.when == mapped(FIELD).summary.when


def test_cropping_keeps_the_p_values_and_says_that_finds_may_change():
    whole, part = mapped(FIELD), mapped(FIELD, region={"lat": [0, 40], "lon": [-50, 50]})
    assert part.to_xarray().lon.values.tolist() == [0, 45, 315]
    xr.testing.assert_equal(
        part.to_xarray().p_break, whole.to_xarray().p_break.sel(lat=[10, 30], lon=[0, 45, 315])
    )
    assert any("cropping the region changes what is found" in text for text in part.warnings)
    assert part.figure().layout.xaxis.range == (-67.5, 67.5)


def test_threads_and_bands_change_nothing(monkeypatch, tmp_path):
    with using_threads(1):
        expected = mapped(ragged(), seed=11).statistics
    monkeypatch.setattr(blocks, "_CELLS_IN_A_TASK", 5)
    monkeypatch.setattr(blocks, "_VALUES_READ_AT_ONCE", 1000)
    for field in (ragged(), saved(ragged(), tmp_path / "a.nc")):
        mapped(FIELD, seed=12), mapped(FIELD, seed=13)  # so that the threads draw afresh
        with using_threads(3):
            assert mapped(field, seed=11).statistics == expected


def test_blocks_fill_in_and_then_make_the_same_result():
    spec = parse_spec(EXAMPLE | {"point": {"lat": 40, "lon": -100}})
    first, *rest = outcomes_of(spec.parts())
    assert len(rest) > 1
    early = combine(spec, [first, *(Outcome() for _ in rest)])
    assert "of the cells are done" in early.headline
    assert "Still to come" in [trace.name for trace in early.figure().data]
    assert combine(spec, [first, *rest]).to_dict() == trendbreak.run(spec.to_dict()).to_dict()


def test_a_new_view_or_rate_reuses_the_blocks():
    changed = EXAMPLE | {"show": "date", "false_discovery_rate": 0.05, "box": {"lat": [20, 30]}}
    assert parse_spec(changed).parts() == parse_spec(EXAMPLE).parts()


def test_the_blocks_refusal_keeps_its_setting_and_its_remedy():
    spec = parse_spec(EXAMPLE | {"start": "2095"})
    with pytest.raises(InputError, match="holds 5 whole years") as refusal:
        combine(spec, outcomes_of(spec.parts()))
    assert (refusal.value.field, refusal.value.change) == ("start", {"start": None, "end": None})


@pytest.mark.parametrize("chunks", [{"lat": 2, "lon": 3}, {"time": 7}, {"time": 50, "lon": 1}])
def test_dask_chunks_change_nothing_and_go_to_the_users_scheduler(chunks):
    import dask

    field, graphs = monthly_field().transpose("lon", "time", "lat"), []

    def scheduler(graph, keys, **options):
        graphs.append(graph)
        return dask.get(graph, keys)

    settings = {"season": "DJF", "region": {"lon": [-100, 100]}}
    with dask.config.set(scheduler=scheduler):
        assert (
            mapped(field.chunk(chunks), **settings).to_dict() == mapped(field, **settings).to_dict()
        )
    assert len(graphs) == 1


@pytest.mark.slow
def test_a_dask_cluster_of_two_workers_gives_the_same_map():
    from distributed import Client, LocalCluster, get_task_stream

    expected = mapped(ragged()).to_dict()
    local = {"host": "127.0.0.1", "dashboard_address": None}
    with LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster, Client(cluster):
        with get_task_stream() as stream:
            assert mapped(ragged().chunk(lat=1, lon=4)).to_dict() == expected
        assert len({task["worker"] for task in stream.data if "trend-map" in str(task["key"])}) == 2


def test_a_result_is_small_and_survives_json():
    result = trendbreak.run(EXAMPLE)
    text = json.dumps(result.to_dict(), allow_nan=False)
    assert len(text) < 50 * result.summary.cells["analysed"]
    xr.testing.assert_identical(
        trendbreak.Result.from_dict(json.loads(text)).to_xarray(), result.to_xarray()
    )
    assert trendbreak.run(result.spec) == result


def test_the_netcdf_holds_the_maps_with_their_conventions():
    result = mapped(ragged())
    read = xr.load_dataset(io.BytesIO(result.to_netcdf()), engine="h5netcdf")
    xr.testing.assert_equal(read, result.to_xarray())
    assert (read.lat.units, read.slope.units) == ("degrees_north", "K/(10 year)")
    assert read.status.flag_meanings.startswith("analysed empty constant too_short")


def test_a_picked_cell_has_the_maps_own_fit():
    result = mapped(ragged(), point={"lat": 28, "lon": 140}, start="1955")
    cell = result.to_xarray().sel(lat=30, lon=135)
    assert (result.picked.date, result.picked.found) == (cell.date, True)
    assert result.picked.p_break == pytest.approx(float(cell.p_break))
    np.testing.assert_array_equal(result.data[0].array, ragged().sel(lat=30, lon=135)[5:])
    _, line, bent = result.view().charts[1].traces
    assert 10 * np.diff(bent["y"]) / np.diff(bent["x"]) == pytest.approx(
        [float(cell.slope_before), float(cell.slope_after)]
    )
    years = result.sample.times[~np.isnan(result.data[0].array)]
    assert np.interp(years, line["x"], line["y"]).mean() == pytest.approx(
        np.nanmean(result.data[0].array)
    )


@pytest.mark.parametrize("lon", [0, 45, 90])
def test_a_place_with_no_fit_costs_a_caution_and_not_the_map(lon):
    result = mapped(ragged(), point={"lat": -50, "lon": lon})
    assert result.picked is None
    assert result.advice[-1].change == {"point": None, "box": None}
    assert result.summary == mapped(ragged()).summary


def test_the_scale_is_centred_and_stripes_lie_only_on_cells_with_no_find():
    result = mapped(FIELD)
    colours, _, stripes, *_ = result.figure().data
    assert colours.zmin == -colours.zmax
    assert colours.colorbar.title.text == "Change in slope (°C per decade)"
    drawn = ~np.isnan(stripes.x)
    places = {"lon": xr.DataArray(stripes.x[drawn]), "lat": xr.DataArray(stripes.y[drawn])}
    under = result.to_xarray().break_found.sel(places, method="nearest")
    assert under.size > 50
    assert not under.any()


def test_a_fields_name_stays_text_in_the_report_and_the_headline_stays_short():
    name = "<script>alert(1)</script> " + "very " * 30
    result = mapped({"array": FIELD, "name": name, "units": "<b>"}, box={"lon": [170, -170]})
    assert len(result.headline.split()) <= 40
    assert "<script>alert" not in html_report(result)
    assert "<b>" not in json.dumps([chart.to_json() for chart in result.view().charts])


@pytest.mark.parametrize(
    ("path", "value"),
    [
        ("false_discovery_rate", 0),
        ("season", "DJF"),
        ("region", {"lat": [-60, -50]}),
        ("block", [2, 2]),
    ],
)
def test_a_bad_setting_is_named(path, value):
    with pytest.raises(InputError) as refusal:
        trendbreak.run(with_value(EXAMPLE, path, value))
    assert refusal.value.field == path
