"""Opening a NetCDF file lazily and undecoded, so that only the slabs in use are in memory."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from analytics.errors import InputError
from trendbreak.fields.limits import LONGEST_AXIS
from trendbreak.sources.readers.formats.archives import unless_damaged

if TYPE_CHECKING:
    import xarray as xr

GZIP = b"\x1f\x8b"
_ENGINES = {b"CDF\x01": "scipy", b"CDF\x02": "scipy", b"\x89HDF": "h5netcdf"}
_OTHER_FORMATS = {
    b"CDF\x05": "The file is in NetCDF's 64-bit data format. Save it as NetCDF-4.",
    b"GRIB": "The file is GRIB. Get it as NetCDF, or convert it with: cdo -f nc4 copy",
    b"PK\x03\x04": "The file is a zip archive. Unpack it, and use the NetCDF file inside.",
    b"": "The file is empty. Save or download it again.",
}


def engine_for(first_bytes: bytes) -> str:
    if (signature := first_bytes[:4]) in _ENGINES:
        return _ENGINES[signature]
    raise InputError(
        _OTHER_FORMATS.get(signature)
        or "The file is not NetCDF, or its start is damaged. A map needs a NetCDF file (.nc or "
        ".nc.gz); a single series opens on the data page."
    )


def first_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as stream:
            return stream.read(4)
    except OSError as error:
        raise InputError(f"“{path}” cannot be opened: {error.strerror}.") from None


@contextmanager
def open_netcdf(path: Path) -> Iterator["xr.Dataset"]:
    import xarray as xr

    engine = engine_for(first_bytes(path))
    options: dict[str, Any] = {"phony_dims": "sort"} if engine == "h5netcdf" else {}
    with unless_damaged("NetCDF file"), warnings.catch_warnings(action="ignore"):
        if engine == "h5netcdf":
            _require_self_contained(path)
        dataset = xr.open_dataset(path, engine=engine, decode_cf=False, cache=False, **options)
    with dataset:
        yield dataset


def _require_self_contained(path: Path) -> None:
    """Links and external storage would read other files on the host. Axes are loaded whole."""
    import h5py

    def check(name: str, link: Any) -> str | None:
        if not isinstance(link, h5py.HardLink):
            return "refers to other files"
        if isinstance(one := file[name], h5py.Dataset):
            if one.external or one.is_virtual:
                return "refers to other files"
            if one.ndim == 1 and one.nbytes > 8 * LONGEST_AXIS:
                return f"has an axis that unpacks past the limit of {LONGEST_AXIS:,} values"
        return None

    with h5py.File(path) as file:
        if fault := file.visititems_links(check):
            raise InputError(f"The NetCDF file {fault}. Save the field alone in a new file.")
