"""Who is asking. A visitor is a browser, known by a random cookie and by nothing else."""

import hashlib
import re
import secrets

from flask import Flask, Response, g, request

from trendbreak.settings import settings

COOKIE = "trendbreak_visitor"
_LONGEST_COOKIE_SECONDS = 400 * 24 * 3600


def visitor() -> str:
    """Stored data hold this hash of the cookie, so a backup lets nobody pose as anyone."""
    return hashlib.sha256(_token().encode()).hexdigest()[:24]


def whose_turn() -> str:
    """Scripts that keep no cookie would each seem new, so they take turns by their address."""
    return visitor() if _sent_token() else f"at {request.remote_addr}"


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
    server.after_request(_remember)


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
