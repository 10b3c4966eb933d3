"""`trendbreak run`: a spec in, its result out."""

import argparse
import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from analytics.errors import InputError
from analytics.progress import reporting_to

if TYPE_CHECKING:
    from trendbreak.results import Result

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
    if on_terminal:  # a script gets the JSON alone
        print(_summary(result), file=sys.stderr)
    if options.report:
        from trendbreak.documents.report import html_report

        try:
            options.report.write_text(html_report(result), encoding="utf-8")
        except OSError as error:
            raise InputError(f"Cannot write {options.report}: {error.strerror}.") from None


def _summary(result: "Result") -> str:
    from trendbreak.presentation.view import headline_of

    lines = [headline_of(result)]
    for one in result.advice:
        if one.severity == "caution":
            lines.append(f"Caution: {one.text}")
            if one.change:
                lines.append(f"  To follow it, set {json.dumps(one.change, ensure_ascii=False)}")
    return "\n".join(lines)


def _spec_bytes(path: str) -> bytes:
    try:
        return sys.stdin.buffer.read() if path == "-" else Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read the spec {path}: {error.strerror}.") from None


def _show_progress(fraction: float, label: str) -> None:
    print(f"{_CLEAR_LINE}{label}: {fraction:.0%}", end="", file=sys.stderr, flush=True)
