"""The HTTP server: waitress, which runs the same on every operating system."""

import logging
import os
import socket
from typing import Any

import waitress
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser

from analytics.errors import InputError
from trendbreak.settings import MEGABYTE, settings
from trendbreak.web.field_uploads import most_request_bytes


class _Channel(HTTPChannel):
    """Hands an oversized request to the app at once, without its body, which is thrown away.

    Left alone, waitress would store the whole body first, or hang up before the sender listens.
    Either way the app's refusal, which names the limit, would not arrive in time.
    """

    unwanted = 0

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


def create_server(application: Any, listener: socket.socket) -> Any:
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a class at work is no alarm
    largest = max(settings().max_request_bytes, int(settings().max_field_mb * MEGABYTE))
    server = waitress.create_server(
        application,
        sockets=[listener],
        ident="Trendbreak",
        threads=16,
        connection_limit=900,
        asyncore_use_poll=True,
        recv_bytes=2**18,
        max_request_body_size=2 * largest + MEGABYTE,  # for chunked bodies
        clear_untrusted_proxy_headers=False,  # `TRENDBREAK_PROXIES` decides what is trusted
    )
    server.channel_class = _Channel
    return server
