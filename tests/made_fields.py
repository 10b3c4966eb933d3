"""Small gridded fields for tests."""

import numpy as np
import xarray as xr

import trendbreak

LAT, LON = np.arange(-50.0, 51, 20), np.arange(0.0, 360, 45)


def yearly_field(years=60, seed=0, lat=LAT, lon=LON):
    """White noise. In the northern half, the slope rises by 1 a decade after 1985."""
    times = np.arange(1950, 1950 + years)
    values = 0.2 * np.random.default_rng(seed).standard_normal((years, len(lat), len(lon)))
    values += 0.1 * np.maximum(times - 1985, 0)[:, None, None] * (lat > 0)[:, None]
    coordinates = {"year": times, "lat": lat, "lon": lon}
    return xr.DataArray(values, coordinates, name="tas", attrs={"units": "degC"})


def monthly_field(years=25, seed=0):
    times = np.arange("1980-01", f"{1980 + years}-01", dtype="datetime64[M]").astype("M8[ns]")
    values = np.random.default_rng(seed).standard_normal((len(times), len(LAT), len(LON)))
    values += 5 * np.sin(np.arange(len(times)) * np.pi / 6)[:, None, None]
    return xr.DataArray(values, {"time": times, "lat": LAT, "lon": LON}, name="tas")


def saved(field, path, **options):
    field.to_netcdf(path, **{"engine": "h5netcdf"} | options)
    return path


def mapped(field, **settings):
    return trendbreak.run({"analysis": "trend_map", "field": field, **settings})


def slopes_of(yearly, dimension="year"):
    """Per decade, by xarray."""
    return 10 * yearly.polyfit(dimension, 1).polyfit_coefficients.sel(degree=1, drop=True)
