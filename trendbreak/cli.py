"""The `trendbreak` command."""

import argparse
import io
import json
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from analytics.errors import InputError
from trendbreak import __version__

COMMANDS = {
    "serve": "run the dashboard (the default)",
    "run": "compute a spec and print its result as JSON",
    "read": "print what is understood of a data file, as CSV",
    "catalog": "list the series, and download or refresh them",
    "worker": "run a worker for a hosted instance",
    "admin": "list and remove what a server stores",
}


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help", "--version")):
        words.insert(0, "serve")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")  # Windows would write a code page to a pipe
    try:
        options = _parser(words[0]).parse_args(words)
        options.handler(options)
        sys.stdout.flush()
    except InputError as error:
        print(f"trendbreak: {_explained(error)}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # a reader such as `head` has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0


def _explained(error: InputError) -> str:
    line = f"Line {error.line}: " if error.line and f" {error.line}" not in str(error) else ""
    change = json.dumps(error.change, ensure_ascii=False)
    return f"{line}{error}" + f" To mend it, set {change}." * bool(error.change)


def _parser(chosen: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="trendbreak", description="Find and test breaks in climate series."
    )
    parser.add_argument("--version", action="version", version=f"trendbreak {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, summary in COMMANDS.items():
        subparser = commands.add_parser(name, help=summary, description=summary)
        if name == chosen:
            command = import_module(f"trendbreak.commands.{name}")
            command.add_arguments(subparser)
            subparser.set_defaults(handler=command.run)
    return parser
