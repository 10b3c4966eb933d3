"""Downloading a catalogue entry: fetch its file, check what it holds, and only then keep it."""

from contextlib import suppress
from datetime import datetime, timedelta

from analytics.errors import InputError
from analytics.periods import Frequency, Period
from analytics.progress import report, stage
from analytics.series import Series
from trendbreak.fields.catalog import field_entries
from trendbreak.fields.downloads import download_field
from trendbreak.sources import catalog
from trendbreak.sources.addresses import following, newest_issue
from trendbreak.sources.copies import DownloadRecord, copies, keep, newest
from trendbreak.sources.entries import Entry
from trendbreak.sources.files import read_content
from trendbreak.sources.shorter_files import vetted

__all__ = ["DownloadRecord", "copies", "download", "newest"]

# A year's December reaches the providers' files about this long after the year ends.
_PUBLISHING_DELAY = timedelta(days=45)


def download(id: str) -> DownloadRecord:
    """Fetch today's version of an entry, and of others in its file. A failure stores nothing."""
    if id in field_entries():
        return download_field(id)
    entry = catalog.entry(id)
    if entry.address is None:
        raise InputError(f"“{entry.title}” is already here, so there is nothing to download.")
    earlier = newest(id)
    try:
        with stage(0, 0.9):
            address = newest_issue(entry.address) if entry.dated_name else entry.address
            fetched = following(address, entry.redirects_within)
        report(0.9, "Reading the file")
        series = vetted(_series(entry, fetched.content, fetched.published), entry, fetched)
    except InputError as error:
        unharmed = f" The copy of {earlier.date} is unchanged." if earlier else ""
        raise InputError(
            f"“{entry.title}” could not be downloaded. {error}{unharmed} Try again later, or get "
            f"the file from the provider ({entry.link}) and upload it."
        ) from error
    record = keep(id, address, fetched.content, series)
    for other in catalog.entries():
        if other.address == entry.address and other.id != id:
            with suppress(InputError):  # its own download will say what is wrong
                series = vetted(_series(other, fetched.content, fetched.published), other, fetched)
                keep(other.id, address, fetched.content, series)
    report(1, "Downloaded")
    return record


def _series(entry: Entry, content: bytes, published: datetime) -> Series:
    if content.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<"):
        raise InputError("The provider sent a web page in place of the data.")
    series = entry.series_in(read_content(content, entry.read, entry.file_name))
    unfinished = Period.of((published - _PUBLISHING_DELAY).year)
    if (
        entry.partial_last_year
        and series.frequency is Frequency.ANNUAL
        and series.end >= unfinished
    ):
        series = series.between(series.start, unfinished.shifted(-1)).without_missing_ends()
        return series.noting(
            f"“{series.name}” ends in {series.end}: later years may have been incomplete when "
            "the file was published, and were dropped."
        )
    return series
