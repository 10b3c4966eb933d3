"""Uploads that stand in for a download. Each visitor has their own, so none can mislead another."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from analytics.periods import Frequency
from analytics.series import Series
from analytics.steps.means import calendar_mean
from trendbreak.sources.entries import Entry
from trendbreak.sources.readers import Reading
from trendbreak.specs.series import SeriesSpec
from trendbreak.storage import durable, uploads
from trendbreak.storage.store import Transaction

Reference = dict[str, Any]


def stand_in_series(
    entry: Entry, reading: Reading, column: str | None, error_column: str | None = None
) -> Series:
    """The entry's series from a user's file. Monthly data are averaged for an annual entry."""
    only_one = len(reading.columns) == 1 or reading.understood.layout == "year_by_month"
    if column is None and only_one:
        column = reading.columns[0]
    found = reading.series(column or entry.column, error_column)
    series = replace(
        entry.labelling(found), source=f"{found.source}, uploaded in place of {entry.provider}"
    )
    if not entry.irregular and (series.times is not None or series.frequency > entry.frequency):
        return replace(calendar_mean(series, entry.frequency), name=entry.title)
    entry.require_frequency(series)
    if entry.partial_last_year and series.frequency is Frequency.ANNUAL:
        return series.noting(
            f"The provider of “{entry.title}” publishes a year before it is over. If {series.end} "
            "was unfinished when you got the file, end the sample earlier."
        )
    return series


def of(visitor: str) -> dict[str, Reference]:
    """The series spec of each entry for which this visitor has a file."""
    stored = durable().get_json(_key(visitor), {})
    owned = {upload.hash for upload in uploads.owned_by(visitor)} if stored else set()
    return {id: one for id, one in stored.items() if one["stand_in"] in owned}


def adopt(visitor: str, spec: SeriesSpec, reading: Reading, entries: Iterable[Entry]) -> None:
    """Remember a stand-in, also for other entries that the same file of the provider holds."""
    if spec.stand_in not in {upload.hash for upload in uploads.owned_by(visitor)}:
        return
    reference = spec.model_dump(mode="json", include={"catalog", "stand_in", "column", "read"})
    _change(visitor, reference["catalog"], reference)
    by_id = {entry.id: entry for entry in entries}
    address, known = by_id[reference["catalog"]].address, of(visitor)
    shared = {key: value for key, value in reference.items() if key != "column"}
    for id, entry in by_id.items():
        if entry.address == address and entry.column in reading.columns and id not in known:
            _change(visitor, id, shared | {"catalog": id})


def forget(visitor: str, id: str) -> None:
    _change(visitor, id, None)


def _change(visitor: str, id: str, reference: Reference | None) -> None:
    def change(transaction: Transaction) -> None:
        stored = transaction.read(_key(visitor), {}) | {id: reference}
        transaction.write(_key(visitor), {id: one for id, one in stored.items() if one} or None)

    durable().transact(change)


def _key(visitor: str) -> str:
    return f"stand-ins:of:{visitor}"
