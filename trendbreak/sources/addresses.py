"""Where a provider keeps a file today: under a newer name, or on another of its hosts."""

import re
from collections.abc import Callable
from contextlib import suppress
from urllib.parse import urljoin

from urllib3.exceptions import LocationParseError
from urllib3.util import parse_url

from analytics.errors import InputError
from trendbreak.sources.fetch import Fetched, RedirectedError, fetch

_MOST_REDIRECTS = 3
_STAMP = re.compile(r"(?<![0-9])(?:[0-9]{1,2}\.)?[0-9]{6,8}(?![0-9])")  # [revision.]date


def undated(address: str) -> str:
    """What all issues of a file have in common."""
    folder, _, name = address.rpartition("/")
    return f"{folder}/{_STAMP.sub('*', name)}"


def newest_issue(address: str) -> str:
    """The file in the folder's listing that differs only by a later date, or else this one."""
    folder, _, name = address.rpartition("/")
    if not _STAMP.search(name):
        return address
    try:
        listing = fetch(f"{folder}/").content.decode(errors="replace")
    except InputError:  # the file itself may still be there
        return address
    pattern = _STAMP.pattern.join(map(re.escape, _STAMP.split(name)))
    names = re.findall(rf"(?<![\w.-]){pattern}(?![\w.-])", listing)
    return f"{folder}/{max(names, key=_issued, default=name)}"


def _issued(name: str) -> list[list[str]]:
    return [stamp.split(".")[::-1] for stamp in _STAMP.findall(name)]


def following(address: str, domain: str | None, get: Callable[[str], Fetched] = fetch) -> Fetched:
    """Fetch a file, and follow redirects as long as they stay within the provider's `domain`."""
    for _ in range(_MOST_REDIRECTS):
        try:
            return get(address)
        except RedirectedError as moved:
            if not domain or not (target := _within(domain, address, moved.location)):
                raise
            address = target
    return get(address)


def _within(domain: str, address: str, location: str) -> str | None:
    with suppress(LocationParseError, ValueError):
        old, new = parse_url(address), parse_url(urljoin(address, location))
        ours = (new.host, new.port) == (old.host, old.port) or f".{new.host}".endswith(f".{domain}")
        if ours and new.scheme in ("https", old.scheme) and not new.auth:
            return new.url
    return None
