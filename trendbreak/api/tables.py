"""`read` and `catalog`: files and the catalogue as pandas tables."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import Any, Literal

import pandas as pd

from analytics.errors import InputError
from analytics.series import Series
from trendbreak.api.arguments import series_spec
from trendbreak.presentation.frames import series_frame
from trendbreak.sources.catalog_table import catalog_table
from trendbreak.sources.files import read_file
from trendbreak.sources.load import load_series
from trendbreak.specs.mistakes import validated
from trendbreak.specs.reading import ReadOptions
from trendbreak.specs.series import SeriesSpec


def read(
    path: str | PathLike[str],
    *,
    column: str | None = None,
    error_column: str | None = None,
    **options: Any,
) -> pd.DataFrame:
    """Read a data file as the dashboard does, whatever its layout.

    Parameters
    ----------
    path
        A text file, a workbook, a NetCDF series or an archive of one. A catalogue id gives
        that series.
    column
        Read only this series.
    error_column
        The column that states the series' errors. They come back as standard errors.
    **options
        Corrections to what was recognised, such as `frequency="annual"`, `aggregate="sum"`,
        `table="Sheet 2"` or `decimal="comma"`. They are those of `trendbreak read --help`.

    Returns
    -------
    pandas.DataFrame
        A column for each series, the file's main one first, dated like `Result.to_frame`. Its
        `attrs` hold each column's `units` and the reader's `notes`. Whatever was left out or
        assumed is also a warning. A list of events has the columns `year`, `size` and `name`.

    Examples
    --------
    >>> table = trendbreak.read("co2-mauna-loa")
    >>> table.loc["2000"].shape
    (12, 1)
    """
    source = series_spec(path)
    if not isinstance(path, str | PathLike):
        raise InputError("“path” must be a file's path, or a catalogue id.", "path")
    if "catalog" in source:
        series = load_series(SeriesSpec(**source))
        if options or column is not None or error_column is not None:
            raise InputError(f"“{path}” is in the catalogue, so it takes no options for reading.")
        return _frame([series], ())
    reading = read_file(Path(source["file"]), validated(ReadOptions, options))
    if reading.events:
        return pd.DataFrame([vars(event) for event in reading.events])
    main = reading.series(column, error_column)
    if column is not None or error_column is not None:
        return _frame([main], reading.notes)
    for name, refusal in reading.refused.items():
        warnings.warn(f"“{name}” was left out. {refusal.error()}", stacklevel=2)
    return _frame(reading.alongside(main), reading.notes)


def _frame(columns: Sequence[Series], notes: Sequence[str]) -> pd.DataFrame:
    if columns[0].notes:
        warnings.warn(" ".join(columns[0].notes), stacklevel=3)
    frame = series_frame(columns)
    frame.attrs["notes"] = list(dict.fromkeys([*notes, *(n for one in columns for n in one.notes)]))
    return frame


def catalog(kind: Literal["series", "fields"] = "series") -> pd.DataFrame:
    """List the data that can be named by an id.

    Parameters
    ----------
    kind
        Single series, or gridded fields.

    Returns
    -------
    pandas.DataFrame
        A row for each `id`, with its `title`, `frequency`, `units`, `provider`, `citation` and
        `terms`. Where its `state` is "to download", run `trendbreak catalog download ID` first.

    Examples
    --------
    >>> trendbreak.catalog().loc["nile", "frequency"]
    'annual'
    """
    if kind not in ("series", "fields"):
        raise InputError(f"“kind” should be 'series' or 'fields', and it is {kind!r:.40}.", "kind")
    from trendbreak.fields.catalog import field_entries

    return catalog_table(list(field_entries().values()) if kind == "fields" else None)
