"""Who is asking. A visitor is a browser, known by a random cookie and by nothing else."""

import hashlib
import ipaddress
import re
import secrets

from flask import Flask, Response, g, request

from trendbreak.settings import settings
from trendbreak.storage import uploads

COOKIE = "trendbreak_visitor"
_LONGEST_COOKIE_SECONDS = 400 * 24 * 3600


def visitor() -> str:
    """Stored data hold this hash of the cookie, so a backup lets nobody pose as anyone."""
    return hashlib.sha256(_token().encode()).hexdigest()[:24]


def whose_turn() -> str:
    """Scripts that keep no cookie would each seem new, so they take turns by their address."""
    return address_without_cookie() or visitor()


def address_without_cookie() -> str | None:
    return None if _sent_token() else f"at {network(request.remote_addr or '')}"


def network(address: str) -> str:
    """One IPv6 household has a whole /64 to choose from."""
    try:
        parsed = ipaddress.IPv6Address(address)
    except ValueError:
        return address[:64]
    return str(parsed.ipv4_mapped or ipaddress.IPv6Network((int(parsed), 64), strict=False))


def set_cookie(response: Response, name: str, value: str, seconds: int) -> None:
    response.set_cookie(
        name,
        value,
        max_age=seconds,
        path=settings().path_prefix,
        secure=request.is_secure,
        httponly=True,
        samesite="Lax",
    )


def install(server: Flask) -> None:
    server.before_request(_view_own_names)
    server.after_request(_remember)


def _view_own_names() -> None:
    uploads.viewer.set(visitor() if _sent_token() else None)


def _remember(response: Response) -> Response:
    # Each page load renews the cookie, so that regular visitors never lose their uploads.
    is_page = response.mimetype == "text/html" and response.status_code == 200
    if is_page or "new_token" in g:
        set_cookie(response, COOKIE, _token(), _LONGEST_COOKIE_SECONDS)
    return response


def _sent_token() -> str | None:
    sent = request.cookies.get(COOKIE, "")
    return sent if re.fullmatch("[0-9a-f]{32}", sent) else None


def _token() -> str:
    return _sent_token() or g.setdefault("new_token", secrets.token_hex(16))
