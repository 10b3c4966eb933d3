"""Readings of uploads and files, remembered by content so that a second load is cheap."""

import hashlib
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from pathlib import Path

from analytics.errors import InputError
from trendbreak.settings import settings
from trendbreak.sources import readers
from trendbreak.sources.parsing import in_a_job
from trendbreak.sources.readers import Reading, ReadOptions
from trendbreak.sources.readers.limits import read_path
from trendbreak.sources.readers.table import ReadRefusal
from trendbreak.storage import uploads

_MOST_READINGS = 64
_MOST_VALUES = 8_000_000


_readings: OrderedDict[Hashable, Reading | ReadRefusal] = OrderedDict()
_lock = threading.Lock()


def read_upload(digest: str, options: ReadOptions | None = None) -> Reading:
    name = uploads.name_of(digest)  # asked every time, so that a deleted file is gone at once
    return _remembered(
        digest, lambda: _parsed_upload(digest, options or ReadOptions(), name), options, name
    )


def read_file(path: Path, options: ReadOptions | None = None) -> Reading:
    return read_content(read_path(path), options, path.name)


def read_content(content: bytes, options: ReadOptions | None, name: str) -> Reading:
    digest = hashlib.sha256(content).hexdigest()
    return _remembered(digest, lambda: _parsed(content, options, name), options, name)


def read_with_start(
    read: Callable[[ReadOptions | None], Reading], options: ReadOptions | None, start: str | None
) -> Reading:
    """A series' own `start` dates a file that has no dates. It never relabels one that has."""
    if start is None:
        return read(options)
    try:
        understood = read(options).understood
        dated = understood.time_kind != "none" and not understood.century_assumed
    except InputError:
        dated = False
    if dated:
        raise InputError(
            "This file has dates of its own, so its series takes no “start”. To cut it, give the "
            "analysis a start, or add the step window.",
            "start",
        )
    return read((options or ReadOptions()).model_copy(update={"start": start}))


@in_a_job
def _parsed_upload(digest: str, options: ReadOptions, name: str) -> Reading | ReadRefusal:
    return _parsed(uploads.get(digest).content, options, name)


def _parsed(content: bytes, options: ReadOptions | None, name: str) -> Reading | ReadRefusal:
    try:
        return readers.read(content, options, name)
    except InputError as error:
        return ReadRefusal.of(error)


def _remembered(
    digest: str, parse: Callable[[], Reading | ReadRefusal], options: ReadOptions | None, name: str
) -> Reading:
    key = digest, (options or ReadOptions()).model_dump_json(), name, settings()
    with _lock:
        outcome = _readings.get(key)
    if outcome is None:
        outcome = parse()
    with _lock:
        _readings[key] = outcome
        _readings.move_to_end(key)
        while len(_readings) > _MOST_READINGS or (len(_readings) > 1 and _held() > _MOST_VALUES):
            _readings.popitem(last=False)
    if isinstance(outcome, ReadRefusal):
        raise outcome.error()
    return outcome


def _held() -> int:
    readings = (one for one in _readings.values() if isinstance(one, Reading))
    return sum(len(one) for reading in readings for one in reading.by_column.values())
