"""What the server does besides drawing pages: the API, visitors, the password and the headers."""

from flask import Flask

from trendbreak.settings import settings
from trendbreak.web import api, headers, parsing, password, proxy, visitors
from trendbreak.web.caching import cache
from trendbreak.web.visitors import visitor

__all__ = ["cache", "install", "visitor"]


def install(server: Flask) -> None:
    server.config["MAX_CONTENT_LENGTH"] = settings().max_request_bytes
    cache.init_app(server)
    for part in (proxy, headers, password, visitors, parsing):
        part.install(server)
    server.register_blueprint(api.routes, url_prefix=settings().path_prefix)
