"""How a long computation tells whoever runs it how far it is."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Listener = Callable[[float, str], None]

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


def report(fraction: float, label: str) -> None:
    """Say what share of the work is done. A listener cancels the work by raising."""
    if (listener := _listener.get()) is not None:
        listener(fraction, label)


@contextmanager
def reporting_to(listener: Listener | None) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


@contextmanager
def stage(start: float, end: float, label: str | None = None) -> Iterator[None]:
    """Let the enclosed work's reports fill only the part from `start` to `end` of the whole."""
    outer = _listener.get()

    def scaled(fraction: float, inner_label: str) -> None:
        if outer is not None:
            outer(start + (end - start) * fraction, label or inner_label)

    with reporting_to(scaled):
        yield
