"""Downloading a field of the catalogue: fetch its file, check what it holds, and keep it."""

import hashlib
import io
from datetime import UTC, datetime

from analytics.errors import InputError
from analytics.maps.timeline import Timeline
from analytics.progress import report, stage
from trendbreak.fields.catalog import field_entry
from trendbreak.fields.local_copies import local_copy
from trendbreak.fields.opening import open_netcdf
from trendbreak.fields.reading import field_in
from trendbreak.sources.copies import DownloadRecord
from trendbreak.sources.entries import Entry
from trendbreak.sources.fetch import fetch
from trendbreak.specs.gridded import FieldSpec
from trendbreak.storage import durable
from trendbreak.storage.pieces import write_pieces
from trendbreak.storage.store import Transaction


def download_field(id: str) -> DownloadRecord:
    """A failure stores nothing, and earlier copies never change."""
    entry = field_entry(id)
    if entry.address is None:
        raise InputError(f"“{entry.title}” is already here, so there is nothing to download.")
    try:
        with stage(0, 0.9):
            content = fetch(entry.address, limit="max_field_mb").content
        report(0.9, "Reading the file")
        digest = hashlib.sha256(content).hexdigest()
        timeline = _checked(entry, digest, content)
    except InputError as error:
        raise InputError(
            f"“{entry.title}” could not be downloaded. {error} Try again later, or get the file "
            f"from the provider ({entry.address}) and upload it."
        ) from error
    write_pieces(f"downloads:content:{digest}", io.BytesIO(content), len(content))
    today, span = datetime.now(UTC).date().isoformat(), (str(timeline.start), str(timeline.end))
    record = DownloadRecord(id, digest, today, entry.address, len(content), *span).to_dict()

    def add(transaction: Transaction) -> DownloadRecord:
        index = transaction.read(f"downloads:of:{id}", {"copies": []})
        known = index["copies"]
        same = next((one for one in known if one["hash"] == digest), None)
        copies = known if same else [*known, record]
        transaction.write(f"downloads:of:{id}", index | {"copies": copies, "newest": digest})
        return DownloadRecord(**(same or record))

    return durable().transact(add)


def _checked(entry: Entry, digest: str, content: bytes) -> Timeline:
    with open_netcdf(local_copy(digest, lambda: [content])) as dataset:
        field = field_in(dataset, FieldSpec(catalog=entry.id, variable=entry.column), entry.source)
        field.read(slice(-1, None))  # a file that was cut off lacks its last step
        return field.timeline
