"""The HTTP server: waitress, which runs the same on every operating system."""

import logging
import os
import socket
from typing import Any

import waitress

from analytics.errors import InputError


def listen(host: str, port: int) -> socket.socket:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        return socket.create_server((host, port), family=family, backlog=1024)
    except (OSError, OverflowError) as error:
        reason = os.strerror(error.errno) if (getattr(error, "errno", 0) or 0) > 0 else error
        raise InputError(
            f"Cannot listen on {host}, port {port} ({reason}). Choose another with --port or "
            "--host, or stop what is using it."
        ) from None


def create_server(application: Any, listener: socket.socket) -> Any:
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a class at work is no alarm
    return waitress.create_server(
        application,
        sockets=[listener],
        ident="Trendbreak",
        threads=16,
        connection_limit=900,
        asyncore_use_poll=True,
        recv_bytes=2**16,
        clear_untrusted_proxy_headers=False,  # `TRENDBREAK_PROXIES` decides what is trusted
    )
