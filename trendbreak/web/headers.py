"""What every response says about security, caching and compression."""

import base64
import hashlib
import re

from flask import Flask, Request, Response, jsonify, request
from flask_compress import Compress

from trendbreak.settings import settings
from trendbreak.web.proxy import inner_path

_POLICY = (
    "default-src 'self'; "
    "script-src 'self' 'unsafe-eval'{inline}; "  # Plotly's WebGL traces build their own code
    "style-src 'self' 'unsafe-inline'; "
    "img-src 'self' data: blob:; "
    "font-src 'self' data:; "
    "object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'self'"
)
_FIXED = {
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "SAMEORIGIN",
    "Referrer-Policy": "same-origin",  # an address holds a spec, and so the key to an upload
    "Permissions-Policy": "camera=(), microphone=(), geolocation=()",
}
_YEAR = 365 * 24 * 3600
_LIBRARIES = "_dash-component-suites/"


class _CompressedLibraries(dict[str, bytes]):
    """Megabytes of JavaScript that never change are compressed once, not for each visitor."""

    def set(self, key: str, value: bytes) -> None:
        if _LIBRARIES in key and len(self) < 100:
            self[key] = value


def install(server: Flask) -> None:
    server.config.update(
        COMPRESS_CACHE_BACKEND=_CompressedLibraries, COMPRESS_CACHE_KEY=_library_of
    )
    Compress(server)  # first, because Flask runs these hooks in reverse
    server.after_request(_add_headers)
    server.before_request(_refuse_other_sites)


def _library_of(_: Request) -> str:
    is_library = (request.endpoint or "").startswith(settings().path_prefix + _LIBRARIES)
    return request.path if is_library else ""


def _refuse_other_sites() -> tuple[Response, int] | None:
    """A page elsewhere must not act through the browser of someone who can reach this server."""
    is_foreign = request.headers.get("Sec-Fetch-Site") in ("cross-site", "same-site")
    if is_foreign and request.method not in ("GET", "HEAD"):
        return jsonify(error="Pages on other sites may not send requests here."), 403
    return None


def _add_headers(response: Response) -> Response:
    response.headers.update(_FIXED)
    response.headers["Content-Security-Policy"] = _POLICY.format(inline=_own_scripts(response))
    if request.is_secure:
        response.headers["Strict-Transport-Security"] = f"max-age={_YEAR}"
    is_file = inner_path().startswith(("assets/", _LIBRARIES))
    if not is_file or response.status_code not in (200, 304):
        response.headers["Cache-Control"] = "no-store"
        return response
    response.make_sequence()  # gzip cannot be streamed
    is_versioned = "m" in request.args or response.cache_control.max_age
    audience = "private" if settings().password else "public"
    lifetime = f"max-age={_YEAR}, immutable" if is_versioned else "no-cache"
    response.headers["Cache-Control"] = f"{audience}, {lifetime}"
    return response


def _own_scripts(response: Response) -> str:
    """Hashes of the inline scripts on Dash's one HTML page, which holds nothing from a request."""
    prefix = settings().path_prefix
    if request.endpoint not in (prefix, f"{prefix}<path:path>") or response.status_code != 200:
        return ""
    scripts = re.findall(rb"<script(?![^>]*json)[^>]*>(?!</)(.+?)</script>", response.data, re.S)
    digests = (base64.b64encode(hashlib.sha256(script).digest()) for script in scripts)
    return "".join(f" 'sha256-{digest.decode()}'" for digest in digests)
