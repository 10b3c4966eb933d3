"""NetCDF files that hold series or events. Gridded fields are refused."""

import io
import math
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from analytics.errors import InputError
from trendbreak.sources.readers.formats.archives import unless_damaged
from trendbreak.sources.readers.formats.model_time import counts_time, spelt_dates
from trendbreak.sources.readers.limits import require_table_size
from trendbreak.sources.readers.table import TEXT, Table, Texts, quoted
from trendbreak.sources.readers.tables.headers import distinct
from trendbreak.sources.readers.vocabulary import names_time

SIGNATURES = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")
_SPATIAL = re.compile(r"r?lat|r?lon|[xyij]$|n?cell|grid|rgrid|values$|nav_", re.I)
_BOUNDS = re.compile(r"bnds?$|bounds?$", re.I)


@dataclass(frozen=True, eq=False)
class _Variable:
    name: str
    sizes: dict[str, int]
    attributes: Mapping[str, Any]
    load: Callable[[], np.ndarray]

    def text(self, attribute: str) -> str:
        value = self.attributes.get(attribute, "")
        return (value.decode(errors="replace") if isinstance(value, bytes) else str(value)).strip()

    def values(self) -> np.ndarray:
        """Unpacked, with fill values as NaN."""
        require_table_size(math.prod(self.sizes.values()), 1)
        stored = np.asarray(self.load())
        values = stored.astype(np.float32 if stored.dtype.str[1:] == "f4" else float)
        for code in ("_FillValue", "missing_value"):
            codes = np.ravel(self.attributes.get(code, []))
            if codes.dtype.kind in "iuf":
                values[np.isin(values, codes.astype(values.dtype))] = np.nan
        if "scale_factor" in self.attributes or "add_offset" in self.attributes:
            scale, offset = (
                float(str(np.ravel(self.attributes.get(key, usual))[0]))
                for key, usual in (("scale_factor", 1), ("add_offset", 0))
            )
            return values.astype(float) * scale + offset
        return values


def table_in_netcdf(content: bytes) -> Table:
    if content.startswith(b"CDF\x05"):
        raise InputError("The file is in NetCDF's 64-bit data format. Save it as NetCDF-4 or CSV.")
    with unless_damaged("NetCDF file"), np.errstate(all="ignore"):
        opened = _classic if content.startswith(b"CDF") else _hierarchical
        with opened(content) as variables:
            return _table({one.name: one for one in variables})


@contextmanager
def _classic(content: bytes) -> Iterator[list[_Variable]]:
    from scipy.io import netcdf_file

    with netcdf_file(io.BytesIO(content), mmap=False) as file:
        yield [
            _Variable(
                name,
                dict(zip(one.dimensions, one.shape, strict=True)),
                one._attributes,
                one.data.copy,
            )
            for name, one in file.variables.items()
            if one.data.dtype.kind in "iuf"
        ]


@contextmanager
def _hierarchical(content: bytes) -> Iterator[list[_Variable]]:
    import h5py

    def dimension(dataset: Any, name: str, axis: int) -> str:
        scales = dataset.dims[axis]
        return scales[0].name.rpartition("/")[2] if len(scales) else name + "'" * axis

    with h5py.File(io.BytesIO(content)) as file:
        # Links and external storage would read other files on the host.
        own = {
            name: file[name]
            for name in file
            if isinstance(file.get(name, getlink=True), h5py.HardLink)
        }
        yield [
            _Variable(
                name,
                {dimension(one, name, axis): size for axis, size in enumerate(one.shape)},
                one.attrs,
                partial(one.__getitem__, ()),
            )
            for name, one in own.items()
            if isinstance(one, h5py.Dataset)
            and one.dtype.kind in "iuf"
            and not (one.external or one.is_virtual)
            and "not a netCDF variable" not in str(one.attrs.get("NAME", ""))
        ]


def _table(variables: dict[str, _Variable]) -> Table:
    lines = [one for one in variables.values() if len(one.sizes) == 1]
    clocks = [one for one in lines if counts_time(one.text("units"))]
    clocks = sorted(clocks, key=lambda one: one.name not in one.sizes)
    time = next(iter(clocks or [one for one in lines if names_time(one.name)]), None)
    along = next(iter(time.sizes)) if time else ""
    data = [
        one
        for one in variables.values()
        if one is not time and not _BOUNDS.search(one.name) and one.name not in one.sizes
    ]
    for one in data:
        _require_no_grid(one, along)
    if time is None:
        raise InputError("The NetCDF file has no time variable. Save the series as CSV instead.")
    length = time.sizes[along]
    data = [one for one in data if along in one.sizes and one not in clocks]
    if not length or not data:
        raise InputError(f"The NetCDF file has no values along {quoted(time.name)}.")
    width = 1 + sum(math.prod(one.sizes.values()) // length for one in data)
    require_table_size(length, width)
    cells = np.empty((length, width), dtype=TEXT)
    cells[:, 0] = _times(time, variables)
    headings, units = [time.name], ["" if clocks else time.text("units")]
    for one in data:
        values = np.moveaxis(one.values(), list(one.sizes).index(along), 0).reshape(length, -1)
        count = values.shape[1]
        cells[:, len(headings) : len(headings) + count] = values.astype(TEXT)
        headings += [one.name] if count == 1 else [f"{one.name} {at + 1}" for at in range(count)]
        units += [one.text("units")] * count
    prose = (time.text("long_name")[:500], time.text("units")[:500])
    rows = np.arange(1, length + 1)
    return Table(
        cells, rows, tuple(distinct(headings)), tuple(units), prose, place="step", typed=True
    )


def _require_no_grid(variable: _Variable, along: str) -> None:
    others = {name: size for name, size in variable.sizes.items() if name != along and size > 1}
    if len(others) > 1 or (along in variable.sizes and any(map(_SPATIAL.match, others))):
        shape = " × ".join(f"{size:,} {name[:30]}" for name, size in others.items())
        raise InputError(
            f"The NetCDF file is gridded: {quoted(variable.name)} has {shape}. Open it on the "
            "Maps page, where a cell or the mean of a box becomes a series."
        )


def _times(time: _Variable, variables: dict[str, _Variable]) -> Texts:
    counts, units = time.values().astype(float), time.text("units")
    if not counts_time(units):
        return counts.astype(TEXT)
    # Some models stamp a mean with the end of its interval, which is already the next month.
    bounds = variables.get(time.text("bounds"))
    if bounds is not None and list(bounds.sizes.values()) == [len(counts), 2]:
        middles = bounds.values().astype(float).mean(axis=1)
        counts = middles if len(np.unique(middles)) == len(counts) else counts
    return np.array(spelt_dates(counts, units, time.text("calendar").lower()), dtype=TEXT)
