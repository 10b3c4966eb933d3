"""Parsing that a server leaves to a job: done once for everyone, and under a job's limits."""

import json
import re
from collections.abc import Callable
from contextlib import suppress
from contextvars import ContextVar
from functools import wraps
from typing import Any, TypeVar, cast

from analytics.errors import InputError
from trendbreak.settings import settings
from trendbreak.storage import uploads
from trendbreak.storage.plain import from_plain, own, to_plain

Parser = TypeVar("Parser", bound=Callable[..., Any])

delegate: ContextVar[Callable[[dict[str, Any]], Any] | None] = ContextVar("parser", default=None)
"""Gives a task's answer, or `None` to have it parsed here. Outside a server there is none."""


def in_a_job(parser: Parser) -> Parser:
    """For a function of plain data (`storage.plain`), whose positional arguments fix its answer."""

    @wraps(parser)
    def call(*arguments: Any) -> Any:
        ask, name = delegate.get(), f"{parser.__module__}:{parser.__name__}"
        answer = ask(_task(name, to_plain(arguments))) if ask else None
        return parser(*arguments) if answer is None else answer

    call.parse_here = parser  # type: ignore[attr-defined]
    return cast(Parser, call)


def perform(task: dict[str, Any]) -> dict[str, Any]:
    return {"parsed": to_plain(own(task["parse"]).parse_here(*from_plain(task["arguments"])))}


def answer_in(result: bytes | None) -> Any:
    """What the parser returned, from the stored JSON of `perform`."""
    return from_plain(json.loads(result)["parsed"]) if result else None


def _task(parser: str, arguments: Any) -> dict[str, Any]:
    """With all else that the answer depends on: the limits, and what the files are called."""
    names = {}
    for hash in sorted(set(re.findall("[0-9a-f]{64}", json.dumps(arguments)))):
        with suppress(InputError):
            names[hash] = uploads.name_of(hash)
    limits = [value for name, value in settings() if name.startswith("max_")]
    return {"parse": parser, "arguments": arguments, "names": names, "limits": limits}
