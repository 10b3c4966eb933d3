"""Living behind a reverse proxy, under a path prefix."""

from flask import Flask, redirect, request
from werkzeug.middleware.proxy_fix import ProxyFix

from trendbreak.settings import settings
from trendbreak.web import api


def install(server: Flask) -> None:
    if proxies := settings().proxies:
        # Anyone can send these headers, so only as many hops are believed as the host declares.
        server.wsgi_app = ProxyFix(server.wsgi_app, x_for=proxies, x_proto=1)  # type: ignore[method-assign]
    if (prefix := settings().path_prefix) != "/":
        server.add_url_rule("/healthz", "health", api.health)
        for bare in ("/", prefix.rstrip("/")):
            server.add_url_rule(bare, f"from {bare}", lambda: redirect(prefix))


def inner_path() -> str:
    """The request's path without the prefix, and without a leading slash."""
    return request.path.removeprefix(settings().path_prefix).lstrip("/")
