"""One shared password: a sign-in page for browsers, and a bearer token for scripts."""

import hashlib
import hmac
import secrets
from functools import cache
from urllib.parse import quote

from flask import Blueprint, Flask, Response, jsonify, redirect, render_template, request
from flask.typing import ResponseReturnValue
from itsdangerous import TimestampSigner

from trendbreak.settings import Settings, settings
from trendbreak.storage import durable
from trendbreak.web import guesses
from trendbreak.web.proxy import inner_path
from trendbreak.web.visitors import set_cookie

COOKIE = "trendbreak_session"
_SESSION_SECONDS = 30 * 24 * 3600
_LONGEST_REDIRECT = 2000  # a proxy refuses headers past 4 kB, and a link holds a whole spec
_OPEN_ENDPOINTS = ("health", "api.health", "password.sign_in")

routes = Blueprint("password", __name__, template_folder="templates")


class _RefusedError(Exception):
    def __init__(self, message: str, wait: int = 0) -> None:
        super().__init__(message)
        self.code = 429 if wait else 401
        self.headers = {"Retry-After": str(wait)} if wait else {"WWW-Authenticate": "Bearer"}


def install(server: Flask) -> None:
    if settings().password:
        server.register_blueprint(routes, url_prefix=settings().path_prefix)
        server.before_request(_guard)


@routes.route("/sign-in", methods=["GET", "POST"])
def sign_in() -> ResponseReturnValue:
    return _form(_destination())


def _form(destination: str) -> ResponseReturnValue:
    if request.method != "POST":
        return render_template("sign_in.html")
    try:
        _check(request.form.get("password", "").encode())
    except _RefusedError as refusal:
        return render_template("sign_in.html", problem=str(refusal)), refusal.code, refusal.headers
    response = Response(status=303, headers={"Location": destination})
    set_cookie(response, COOKIE, _signer(settings()).sign("in").decode(), _SESSION_SECONDS)
    return response


def _guard() -> ResponseReturnValue | None:
    if request.endpoint in _OPEN_ENDPOINTS or _is_signed_in():
        return None
    is_for_people = not inner_path().startswith(("api/", "_"))
    scheme, _, token = request.headers.get("Authorization", "").partition(" ")
    try:
        if scheme.lower() == "bearer":
            _check(token.strip().encode("latin-1"))  # the bytes as they were sent
            return None
        if is_for_people and len(_form_address()) > _LONGEST_REDIRECT:
            return _form("#top")  # the form stands at the link's own address, and reloads it
        if request.method not in ("GET", "HEAD") or not is_for_people:
            raise _RefusedError("This server needs its password. Send it as a bearer token.")
    except _RefusedError as refusal:
        return jsonify(error=str(refusal)), refusal.code, refusal.headers
    return redirect(_form_address())


def _form_address() -> str:
    wanted = quote(request.path) + ("?" + request.query_string.decode("latin-1")).rstrip("?")
    return f"{settings().path_prefix}sign-in?next={quote(wanted, safe='/=:,')}"


def _check(guess: bytes) -> None:
    address = request.remote_addr or ""
    # Past the limit even the right password is refused, or guessing could simply go on.
    if wait := guesses.seconds_to_wait(address):
        raise _RefusedError(f"Too many wrong passwords. Try again in {wait} seconds.", wait)
    if not hmac.compare_digest(hashlib.sha256(guess).digest(), _password_digest(settings())):
        guesses.count_wrong_guess(address)
        raise _RefusedError("That is not the password.")


def _is_signed_in() -> bool:
    cookie = request.cookies.get(COOKIE)
    return cookie is not None and _signer(settings()).validate(cookie, _SESSION_SECONDS)


def _destination() -> str:
    """Where the visitor was going, if that is on this server."""
    prefix, wanted = settings().path_prefix, request.args.get("next", "")
    wanted = quote(wanted, safe="/?&=%:,+")
    return wanted if wanted.startswith(prefix) and not wanted.startswith("//") else prefix


def _password_digest(chosen: Settings) -> bytes:
    assert chosen.password is not None
    return hashlib.sha256(chosen.password.get_secret_value().encode()).digest()


@cache
def _signer(chosen: Settings) -> TimestampSigner:
    """Sessions survive a restart and hold on every web process. A new password ends them all."""
    if not durable().has("secret"):
        durable().add("secret", secrets.token_bytes(32))
    key = (durable().get("secret") or secrets.token_bytes(32)) + _password_digest(chosen)
    return TimestampSigner(key, digest_method=hashlib.sha256)
