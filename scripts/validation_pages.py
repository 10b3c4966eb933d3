"""The pages of docs/validation/, in which scripts rewrite what stands between markers."""

import re
from collections.abc import Sequence
from pathlib import Path

from trendbreak.locations import ROOT

SUMMARY = ROOT / "docs" / "validation.md"
_PAGE_NAMES = {"playground": "lab", "extra_break": "common_breaks"}


def page_of(method: str) -> Path:
    return SUMMARY.with_suffix("") / f"{_PAGE_NAMES.get(method, method)}.md"


def method_pages() -> list[Path]:
    return sorted(SUMMARY.with_suffix("").glob("*.md"))


def marked(page: Path, marker: str) -> str:
    """What stands between `<!-- marker -->` and the next `<!-- end -->`; empty without them."""
    found = _between(marker).search(page.read_text(encoding="utf-8"))
    return found[0] if found else ""


def rewrite(page: Path, marker: str, text: str) -> None:
    parts = _between(marker).split(page.read_text(encoding="utf-8"), maxsplit=1)
    if len(parts) == 1:
        raise SystemExit(f"{page} needs the lines <!-- {marker} --> and <!-- end -->.")
    page.write_text(text.join(parts), encoding="utf-8")


def table(columns: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    lines = [columns, ["---"] * len(columns), *rows]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def first_table(text: str) -> list[dict[str, str]]:
    """Its rows, each by the columns' headings."""
    found = re.search(r"(^\|.*\n)+", text, flags=re.M)
    if not found:
        return []
    columns, _, *rows = (line[2:-2].split(" | ") for line in found[0].splitlines())
    return [dict(zip(columns, row, strict=True)) for row in rows]


def _between(marker: str) -> re.Pattern[str]:
    return re.compile(rf"(?<=<!-- {marker} -->\n).*?(?=<!-- end -->)", flags=re.S)
