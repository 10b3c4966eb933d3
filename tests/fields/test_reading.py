"""However a field is stored, it maps as the plain one does; and bad files get their sentence."""

import gzip

import numpy as np
import pytest
import xarray as xr

from analytics.errors import InputError
from tests.made_fields import mapped, monthly_field, saved, slopes_of, yearly_field
from trendbreak.sources.load import load_series
from trendbreak.specs.series import SeriesSpec

YEARLY, MONTHLY = yearly_field(), monthly_field()


def counted(units, step, **attributes):
    times = step * (np.arange(MONTHLY.sizes["time"]) + 0.5)
    return MONTHLY.assign_coords(time=("time", times, {"units": units, **attributes}))


def in_plain_order(slope):
    slope = slope.rename(dict(zip(slope.dims, ("lat", "lon"), strict=True)))
    return slope.assign_coords(lon=slope.lon % 360).sortby(["lat", "lon"]).values


LAYOUTS = {
    "time last": YEARLY.transpose("lon", "lat", "year"),
    "other names": YEARLY.rename(year="TIME", lat="Latitude", lon="nav_lon"),
    "north first": YEARLY.sortby("lat", ascending=False),
    "west negative": YEARLY.assign_coords(lon=(YEARLY.lon + 180) % 360 - 180).sortby("lon"),
    "latest first": YEARLY.sortby("year", ascending=False),
    "one level": YEARLY.expand_dims(zlev=[0.0], axis=1),
}
CLOCKS = {
    "dates": MONTHLY,
    "months since": counted("months since 1980-01-01", 1),
    "360 days": counted("days since 1980-01-01", 30, calendar="360_day"),
    "no leap years": counted("hours since 1980-1-1 00:00:00", 24 * 365 / 12, calendar="noleap"),
}


@pytest.mark.parametrize("engine", ["h5netcdf", "scipy"])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_any_layout(layout, engine, tmp_path):
    slope = mapped(saved(LAYOUTS[layout], tmp_path / "a.nc", engine=engine)).to_xarray().slope
    assert in_plain_order(slope) == pytest.approx(slopes_of(YEARLY).values)


@pytest.mark.parametrize("clock", CLOCKS)
def test_months_become_yearly_means_on_any_calendar(clock, tmp_path):
    result = mapped(saved(CLOCKS[clock], tmp_path / "a.nc"))
    assert (result.sample.start, result.sample.end) == ("1980", "2004")
    expected = slopes_of(MONTHLY.groupby("time.year").mean())
    assert result.to_xarray().slope.values == pytest.approx(expected.values)


def test_a_winter_belongs_to_the_year_in_which_it_ends():
    winters = MONTHLY.rolling(time=3).mean().sel(time=MONTHLY.time.dt.month == 2)[1:]
    result = mapped(MONTHLY, season="DJF")
    assert result.sample.start == "1981"
    expected = slopes_of(winters.groupby("time.year").mean())
    assert result.to_xarray().slope.values == pytest.approx(expected.values)


def test_a_year_that_lacks_a_month_is_a_gap_and_not_a_colder_year():
    field = MONTHLY[5:].copy()
    field[40, 0, 0] = np.nan
    assert mapped(field).to_xarray().years.values[0, :2].tolist() == [23, 24]


def test_a_gzipped_file_with_packing_and_two_fill_values(tmp_path):
    stored = np.round((YEARLY - 5) / 0.01).astype("i2")
    stored[3, 0, 0], stored[4, 0, 0] = 32767, -9999
    stored.attrs = {"scale_factor": 0.01, "add_offset": 5.0, "_FillValue": np.int16(32767)}
    stored.attrs["missing_value"] = np.int16(-9999)
    packed = tmp_path / "a.nc.gz"
    packed.write_bytes(gzip.compress(saved(stored, tmp_path / "a.nc", engine="scipy").read_bytes()))
    expected = slopes_of((0.01 * stored + 5).where(abs(stored) < 9000))
    assert mapped(packed).to_xarray().slope.values == pytest.approx(expected.values)


def test_a_curvilinear_grid_keeps_its_own_coordinates_and_is_drawn(tmp_path):
    rows, columns = np.indices(YEARLY.shape[1:])
    places = {
        "TLAT": (("j", "i"), 2.0 * rows + columns),
        "TLONG": (("j", "i"), 175.0 + 2 * columns),
    }
    field = xr.DataArray(YEARLY.values, {"year": YEARLY.year, **places}, ("year", "j", "i"), "sst")
    result = mapped(saved(field, tmp_path / "a.nc"))
    xr.testing.assert_allclose(result.to_xarray().slope.drop_vars(places), slopes_of(field))
    xr.testing.assert_equal(result.to_xarray().TLAT, field.TLAT)
    drawn = result.figure().data[0]
    assert 173 < drawn.x[0] < drawn.x[-1] < 191
    assert len(np.unique(drawn.z[np.isfinite(drawn.z)])) == rows.size


def test_a_variable_and_a_level_are_asked_for_and_each_refusal_has_its_remedy(tmp_path):
    levels = xr.concat([YEARLY, 2 * YEARLY], xr.DataArray([85000, 50000], dims="plev", name="plev"))
    path = str(saved(xr.Dataset({"ta": levels, "tas": YEARLY}), tmp_path / "a.nc"))
    with pytest.raises(InputError, match="Choose a variable: ta, tas") as refusal:
        mapped({"file": path})
    assert refusal.value.change == {"field.variable": "ta"}
    with pytest.raises(InputError, match="85000, 50000") as refusal:
        mapped({"file": path, "variable": "ta"})
    assert refusal.value.change == {"field.select": {"plev": 85000}}
    result = mapped({"file": path, "variable": "ta", "select": {"plev": 50000}})
    assert result.to_xarray().slope.values == pytest.approx(2 * slopes_of(YEARLY).values)


@pytest.mark.parametrize("lon", [(130, 230), (130, -130), (-50, 50), (310, 50)])
def test_a_regions_mean_is_xarrays_weighted_mean_across_any_meridian(lon):
    field = YEARLY.where(YEARLY > -0.3)
    box = field.where((field.lat > -20) & ((field.lon - lon[0]) % 360 <= 100))
    expected = box.weighted(np.cos(np.radians(field.lat))).mean(["lat", "lon"])
    series = load_series(SeriesSpec(field=field, region={"lat": (-20, 90), "lon": lon}))
    assert series.values == pytest.approx(expected.values)


def unstructured():
    places = {name: ("cell", np.linspace(0, 80, 48)) for name in ("lat", "lon")}
    values = YEARLY.values.reshape(60, -1)
    return xr.DataArray(values, {"year": YEARLY.year, **places}, ("year", "cell"), "tas")


@pytest.mark.parametrize(
    ("field", "cause"),
    [
        (YEARLY.isel(year=0, drop=True), "no time axis"),
        (unstructured(), "unstructured"),
        (YEARLY.mean("lon"), "no longitude"),
        (YEARLY[:6], "holds 6 whole years"),
        (YEARLY * np.nan, "48 cells with no values"),
        (YEARLY * 0, "48 cells with constant values"),
    ],
)
def test_a_field_that_cannot_be_mapped_names_the_cause(field, cause, tmp_path):
    with pytest.raises(InputError, match=cause) as refusal:
        mapped(saved(field, tmp_path / "a.nc"))
    assert refusal.value.field == "field"


@pytest.mark.parametrize("engine", ["h5netcdf", "scipy"])
@pytest.mark.parametrize("packed", [False, True])
def test_a_file_that_was_cut_off_is_called_damaged(engine, packed, tmp_path):
    path = saved(YEARLY, tmp_path / "a.nc", engine=engine)
    content = gzip.compress(path.read_bytes()) if packed else path.read_bytes()
    path.write_bytes(content[: len(content) // 2])
    with pytest.raises(InputError, match="damaged"):
        mapped(path)


@pytest.mark.parametrize("packing", ["gzip", "within"])
def test_a_file_that_unpacks_past_the_limit_is_refused(packing, configure, tmp_path):
    configure(max_unpacked_field_mb=0.5)
    field, path = 0 * yearly_field(lon=np.arange(360.0)), tmp_path / "a.nc"
    if packing == "gzip":
        path.write_bytes(gzip.compress(saved(field, path).read_bytes()))
    else:
        saved(field.rename("tas"), path, encoding={"tas": {"zlib": True}})
    assert path.stat().st_size < 100_000
    with pytest.raises(InputError, match=r"unpacks past the limit of 0\.5 MB"):
        mapped(path)
