"""An upload's own lines, to show beside what was understood of it."""

import re

from trendbreak.sources.parsing import in_a_job
from trendbreak.storage import uploads

_LINES_SHOWN = 14
_LETTERS_SHOWN = 160


@in_a_job
def excerpt_of(digest: str, encoding: str | None, line: int) -> str:
    """Numbered lines around one; nothing for a file that is not text."""
    content = uploads.get(digest).content
    wide = content.startswith((b"\xff\xfe", b"\xfe\xff"))
    text = content.decode(encoding or ("utf-16" if wide else "utf-8-sig"), "replace")
    if "\0" in text[:4096]:
        return ""
    first = max(line - _LINES_SHOWN // 2, 1)
    last = first + _LINES_SHOWN - 1
    lines = re.split(r"\r\n?|\n", text, maxsplit=last)[first - 1 : last]
    return "\n".join(
        f"{number:>{len(str(last))}} │ {one[:_LETTERS_SHOWN]}"
        for number, one in enumerate(lines, first)
    )
