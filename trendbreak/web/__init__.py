"""What the server does besides drawing pages: the API, visitors, the password and the headers."""

from flask import Flask

from trendbreak.settings import settings
from trendbreak.web import api, visitors
from trendbreak.web.caching import cache
from trendbreak.web.visitors import visitor

__all__ = ["cache", "install", "visitor"]


def install(server: Flask) -> None:
    cache.init_app(server)
    visitors.install(server)
    server.register_blueprint(api.routes, url_prefix=settings().path_prefix)
