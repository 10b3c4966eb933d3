"""One careful request for a file: no redirect, bounded in size and time, whole or not at all."""

import time
from dataclasses import dataclass
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from http import HTTPStatus
from urllib.parse import urlsplit

import requests
import urllib3

from analytics.errors import InputError
from analytics.progress import report
from trendbreak import __version__
from trendbreak.settings import MEGABYTE, PREFIX, settings

SILENT_SECONDS = 20.0
TOTAL_SECONDS = 120.0
_BYTES_IN_TOTAL_SECONDS = 20 * MEGABYTE  # a larger file gets longer
_CHUNK = 2**16
_CUT_OFF = "The transfer was cut off before the file's end."


@dataclass(frozen=True)
class Fetched:
    """`published` is when the provider last changed the file or, if it does not say, now.

    `framed` says that the provider marked the file's end, so that the transfer was whole.
    """

    content: bytes
    published: datetime
    framed: bool = False


class RedirectedError(InputError):
    def __init__(self, location: str) -> None:
        super().__init__(
            f"The provider redirects to {location[:200]}, and only addresses in the catalogue are "
            "fetched. The host can put the new one there."
        )
        self.location = location


def fetch(address: str, limit: str = "max_upload_mb") -> Fetched:
    """Raises `InputError` with a sentence on what went wrong. `limit` names the size's setting."""
    host = urlsplit(address).hostname
    report(0, f"Connecting to {host}")
    try:
        # A redirect would lead to an address that the catalogue does not list.
        with requests.get(
            address,
            headers={"User-Agent": f"trendbreak/{__version__}"},
            timeout=SILENT_SECONDS,
            allow_redirects=False,
            stream=True,
            hooks={"response": _require_file},
        ) as response:
            return Fetched(_body(response, limit), _published(response), _is_framed(response))
    except (requests.Timeout, urllib3.exceptions.TimeoutError):
        raise InputError(f"{host} did not answer for {SILENT_SECONDS:g} seconds.") from None
    except requests.exceptions.SSLError:
        raise InputError(f"No secure connection to {host} could be made.") from None
    except requests.RequestException:
        raise InputError(f"{host} cannot be reached: there may be no network.") from None
    except urllib3.exceptions.HTTPError:
        raise InputError(_CUT_OFF) from None


def _require_file(response: requests.Response, **_: object) -> None:
    """A hook, since requests would otherwise read a redirect's body, however long."""
    status = response.status_code
    if status == HTTPStatus.OK:
        return
    response.close()
    if response.is_redirect:
        raise RedirectedError(response.headers["Location"])
    if status in (HTTPStatus.NOT_FOUND, HTTPStatus.GONE):
        raise InputError(
            f"The file is no longer at its address (HTTP {status}). Providers rename files with "
            "each version, and the host can put the new address in the catalogue."
        )
    raise InputError(f"The provider answered with HTTP {status} in place of the file.")


def _body(response: requests.Response, limit: str) -> bytes:
    length = response.raw.length_remaining
    _require_small(length or 0, limit)
    seconds = TOTAL_SECONDS * max((length or 0) / _BYTES_IN_TOTAL_SECONDS, 1)
    deadline = time.monotonic() + seconds
    content = bytearray()
    # read1 returns what has arrived, so that a trickle cannot outlast the deadline.
    while chunk := response.raw.read1(_CHUNK, decode_content=True):
        content += chunk
        _require_small(len(content), limit)
        if time.monotonic() > deadline:
            raise InputError(f"The transfer took longer than {seconds:.3g} seconds.")
        report(response.raw.tell() / length if length else 0.5, "Downloading")
    # With neither a length nor chunks, a broken last line is the only sign of a cut.
    unframed = length is None and not response.raw.chunked
    mid_line = not content.endswith((b"\n", b"\r")) and b"\0" not in content
    if response.raw.length_remaining or (unframed and mid_line):
        raise InputError(_CUT_OFF)
    return bytes(content)


def _require_small(size: int, limit: str) -> None:
    if size > (most := getattr(settings(), limit)) * MEGABYTE:
        raise InputError(
            f"The file is past the limit of {most:g} MB, which the host can "
            f"raise with {PREFIX}{limit.upper()}."
        )


def _published(response: requests.Response) -> datetime:
    now = datetime.now(UTC)
    try:
        stated = parsedate_to_datetime(response.headers.get("Last-Modified", ""))
    except ValueError:
        return now
    return min(stated.replace(tzinfo=stated.tzinfo or UTC), now)


def _is_framed(response: requests.Response) -> bool:
    return response.raw.chunked or response.raw.length_remaining is not None
