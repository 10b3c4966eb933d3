"""`trendbreak run`: a spec in, its result out."""

import argparse
import json
import sys
from pathlib import Path

from analytics.errors import InputError
from analytics.progress import reporting_to

_CLEAR_LINE = "\r\033[K"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "spec", metavar="SPEC.json", help="the spec's file, or - for standard input"
    )
    parser.add_argument("--report", metavar="OUT.html", type=Path, help="also write an HTML report")


def run(options: argparse.Namespace) -> None:
    import trendbreak
    from trendbreak.specs.parse import decode_spec

    spec = decode_spec(_spec_bytes(options.spec))
    on_terminal = sys.stderr.isatty()
    try:
        with reporting_to(_show_progress if on_terminal else None):
            result = trendbreak.run(spec)
    finally:
        if on_terminal:
            print(_CLEAR_LINE, end="", file=sys.stderr, flush=True)
    print(json.dumps(result.to_dict(), indent=2, allow_nan=False))
    if options.report:
        from trendbreak.documents.report import html_report

        try:
            options.report.write_text(html_report(result), encoding="utf-8")
        except OSError as error:
            raise InputError(f"Cannot write {options.report}: {error.strerror}.") from None


def _spec_bytes(path: str) -> bytes:
    try:
        return sys.stdin.buffer.read() if path == "-" else Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read the spec {path}: {error.strerror}.") from None


def _show_progress(fraction: float, label: str) -> None:
    print(f"{_CLEAR_LINE}{label}: {fraction:.0%}", end="", file=sys.stderr, flush=True)
