"""Writes docs/api.md from the docstrings of what `trendbreak` offers."""

import inspect
import re
import textwrap
from collections.abc import Callable, Iterator
from typing import Any

import trendbreak
from trendbreak.locations import ROOT

PAGE = ROOT / "docs" / "api.md"
_OPENING = """# Python reference

`python -m scripts.api_page` writes this page from the docstrings. [Python](python.md) says what
the functions take and how results show themselves.
"""
_METHODS = ("to_frame", "figure", "to_dict", "from_dict")


def sections(documented: object) -> dict[str, str]:
    """A NumPy-style docstring by its headings. The opening has none."""
    parts = re.split(r"^(\w+)\n-{3,}\n", inspect.getdoc(documented) or "", flags=re.MULTILINE)
    return {title: text.strip() for title, text in zip(["", *parts[1::2]], parts[::2], strict=True)}


def entries(section: str) -> list[tuple[list[str], str]]:
    """The names of each entry, such as a parameter, and what is said of them."""
    found = re.findall(r"^(\S.*)\n((?: +.*\n?)+)", section, re.MULTILINE)
    return [(names.split(", "), " ".join(text.split())) for names, text in found]


def page() -> str:
    offered = (name for names in trendbreak._HOMES.values() for name in names)
    names = [name for name in offered if inspect.isfunction(getattr(trendbreak, name))]
    rows = [
        f"| [`{name}`](#{name}) | {sections(getattr(trendbreak, name))[''].splitlines()[0]} |"
        for name in names
    ]
    blocks = [_OPENING.strip(), "\n".join(["| Function | Does |", "|---|---|", *rows])]
    for name in names:
        function = getattr(trendbreak, name)
        blocks += [f"## {name}", _signature(f"trendbreak.{name}", function), *_described(function)]
    blocks += ["## Result", *_described(trendbreak.Result)]
    for name in _METHODS:
        blocks += [f"### Result.{name}", *_described(getattr(trendbreak.Result, name))]
    blocks += ["## InputError", *_described(trendbreak.InputError)]
    return "\n\n".join(blocks) + "\n"


def _signature(name: str, function: Callable[..., Any]) -> str:
    whole = inspect.signature(function)
    bare = [one.replace(annotation=one.empty) for one in whole.parameters.values()]
    call = f"{name}{inspect.Signature(bare)}"
    return f"```text\n{textwrap.fill(call, 96, subsequent_indent='    ')}\n```"


def _described(documented: object) -> Iterator[str]:
    for title, text in sections(documented).items():
        if title in ("Parameters", "Attributes"):
            rows = (
                f"| {', '.join(f'`{name}`' for name in names)} | {said} |"
                for names, said in entries(text)
            )
            yield "\n".join([f"| {title[:-1]} | Meaning |", "|---|---|", *rows])
        elif title == "Returns":
            (([kind], said),) = entries(text)
            yield textwrap.fill(f"**Returns** `{kind}`. {said}", 100, break_on_hyphens=False)
        elif title == "Examples":
            yield f"```pycon\n{text}\n```"
        else:
            yield f"**{title}.** {text}" if title else text


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
