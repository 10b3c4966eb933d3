"""Builds the Dash app and exposes `server` for WSGI. `python app.py` serves it."""

import sys

import dash

from pages.parts import exports, shell
from trendbreak import web
from trendbreak.locations import ASSETS
from trendbreak.settings import settings

app = dash.Dash(
    __name__,
    title="Trendbreak",
    update_title="",
    assets_folder=str(ASSETS),
    url_base_pathname=settings().path_prefix,
    # Callbacks refer to components that exist only while their page is open.
    suppress_callback_exceptions=True,
)
app.index_string = shell.index()
app.layout = shell.layout()
server = app.server
web.install(server)
server.register_blueprint(exports.routes, url_prefix=f"{settings().path_prefix}export")

if __name__ == "__main__":
    from trendbreak.cli import main

    sys.modules["app"] = sys.modules[__name__]  # or `serve` would build a second app
    sys.exit(main(["serve", *sys.argv[1:]]))
