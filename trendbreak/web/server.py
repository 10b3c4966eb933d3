"""The HTTP server: waitress, which runs the same on every operating system."""

import logging
import os
import socket
import sys
from contextlib import suppress
from typing import Any

import waitress
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser

from analytics.errors import InputError
from trendbreak.settings import MEGABYTE, settings
from trendbreak.web.field_uploads import most_request_bytes

_MOST_CONNECTIONS = 4096
_SPARE_FILES = 256  # for databases, worker processes and the bodies of large requests
_CLOSING = 32


class _Channel(HTTPChannel):
    """Hands an oversized request to the app at once, without its body, which is thrown away.

    Left alone, waitress would store the whole body first, or hang up before the sender listens.
    Either way the app's refusal, which names the limit, would not arrive in time.
    """

    unwanted = 0

    def add_channel(self, map: Any = None) -> None:
        """At the limit, the connection that has idled longest makes way. Browsers open another."""
        others = self.server.active_channels.values()
        if len(others) >= self.adj.connection_limit - _CLOSING:
            idle = [
                one
                for one in others
                if not (one.requests or one.total_outbufs_len or one.will_close)
            ]
            if idle:
                min(idle, key=lambda one: one.last_activity).will_close = True
        super().add_channel(map)

    def parser_class(self, adjustments: Any) -> "_Parser":
        return _Parser(adjustments, self)


class _Parser(HTTPRequestParser):
    content_length: int
    expect_continue: bool
    path: str
    query: str

    def __init__(self, adjustments: Any, channel: _Channel) -> None:
        super().__init__(adjustments)
        self._channel = channel

    def received(self, data: bytes) -> int:
        if skipped := min(self._channel.unwanted, len(data)):
            self._channel.unwanted -= skipped
            return skipped
        return super().received(data)

    def parse_header(self, header_plus: bytes) -> None:
        super().parse_header(header_plus)
        if self.content_length > most_request_bytes(self.path, self.query):
            if not self.expect_continue:
                self._channel.unwanted = self.content_length
            self.headers["CONNECTION"] = "close" if self.expect_continue else "keep-alive"
            self.body_rcv, self.content_length, self.expect_continue = None, 0, False


def listen(host: str, port: int) -> socket.socket:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        return socket.create_server((host, port), family=family, backlog=1024)
    except (OSError, OverflowError) as error:
        code = getattr(error, "errno", None) or 0
        reason = os.strerror(code) if code > 0 else error
        raise InputError(
            f"Cannot listen on {host}, port {port} ({reason}). Choose another with --port or "
            "--host, or stop what is using it."
        ) from None


def _room_for_connections() -> int:
    """Raise this process's limit on open files as far as it may, and keep within it."""
    if sys.platform == "win32":
        return 500  # all that `select` can watch
    import resource

    wanted = _MOST_CONNECTIONS + _SPARE_FILES
    limits = resource.getrlimit(resource.RLIMIT_NOFILE)
    allowed, most = (
        wanted if one == resource.RLIM_INFINITY else min(one, wanted) for one in limits
    )
    if allowed < most:
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (most, limits[1]))
            allowed = most
    return max(allowed - _SPARE_FILES, 2 * _CLOSING)


def create_server(application: Any, listener: socket.socket) -> Any:
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a class at work is no alarm
    largest = max(settings().max_request_bytes, int(settings().max_field_mb * MEGABYTE))
    server = waitress.create_server(
        application,
        sockets=[listener],
        ident="Trendbreak",
        threads=16,
        connection_limit=_room_for_connections(),
        asyncore_use_poll=True,
        recv_bytes=2**18,
        max_request_body_size=2 * largest + MEGABYTE,  # for chunked bodies
        clear_untrusted_proxy_headers=False,  # `TRENDBREAK_PROXIES` decides what is trusted
    )
    server.channel_class = _Channel
    return server
