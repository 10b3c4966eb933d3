"""Published fields against xarray, and control runs with planted bends."""

import numpy as np
import pytest
import xarray as xr

from scripts.real_noise.stretches import read_stretches
from scripts.validate_maps import independent, planted_rates
from tests.made_fields import mapped, slopes_of
from trendbreak.sources.load import load_series
from trendbreak.specs.series import SeriesSpec

# Each file's variable, its time axis and the years that it holds whole.
FILES = {
    "ersst5_annual.nc": ("ssta", "year", "1900", "2022"),
    "era5_t2m.nc": ("t2m", "valid_time", "2005", "2024"),
    "era5_psl.nc": ("psl", "time", "1940", "2022"),
    "cesm_curvilinear.nc": ("SST", "time", "1948", "2015"),
    "hadgem2_360_day.nc": ("tas", "time", "2006", "2029"),
}


def by_xarray(folder, name):
    variable, time, *_ = FILES[name]
    return xr.load_dataset(folder / name)[variable].astype(float).rename({time: "time"})


@pytest.mark.filterwarnings("ignore:.*multiple fill values")
@pytest.mark.parametrize("name", FILES)
def test_a_published_field_has_xarrays_slopes(name, fields):
    field, (*_, start, end) = by_xarray(fields, name), FILES[name]
    is_yearly = field.time.dtype.kind in "if"
    yearly = field.rename(time="year") if is_yearly else field.groupby("time.year").mean()
    yearly = yearly.sel(year=slice(int(start), int(end)))
    result = mapped(fields / name)
    assert (result.sample.start, result.sample.end) == (start, end)
    expected = slopes_of(yearly).where(yearly.max("year") > yearly.min("year"))
    np.testing.assert_allclose(result.to_xarray().slope, expected, rtol=1e-5, atol=1e-7)
    assert len(result.headline.split()) <= 40
    assert np.isfinite(result.figure().data[0].z).any()


@pytest.mark.filterwarnings("ignore:.*multiple fill values")
@pytest.mark.parametrize("name", FILES)
def test_a_regional_mean_is_xarrays_weighted_mean(name, fields):
    field = by_xarray(fields, name)
    lat = next(field[key] for key in ("lat", "latitude", "TLAT") if key in field.coords)
    south = float(lat.quantile(0.3))
    area = field.TAREA if "TAREA" in field.coords else np.cos(np.radians(lat.astype(float)))
    space = [one for one in field.dims if one != "time"]
    expected = field.where(lat >= south).weighted(area).mean(space)
    series = load_series(SeriesSpec(field=fields / name, region={"lat": (south, 90)}))
    np.testing.assert_allclose(series.values, expected, rtol=1e-6, atol=1e-9)


@pytest.fixture(scope="module")
def planted(fields):
    return planted_rates(read_stretches(fields.parent / "control-runs.csv", 150), independent, 10)


def test_bends_planted_in_control_runs_are_found(planted):
    assert planted["Planted bends found"] >= 0.95


@pytest.mark.xfail(strict=True, reason="a few models' centennial swings pass for bends")
def test_few_finds_in_control_runs_are_false(planted):
    assert planted["Finds that are false"] <= 0.12
