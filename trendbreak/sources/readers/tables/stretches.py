"""Splits many plain lines at once. Any doubt leaves them to be read one by one."""

import re

import numpy as np

from trendbreak.sources.readers.spellings import is_figure
from trendbreak.sources.readers.table import TEXT, Texts

_COMMENT_MARKS = ("#", "%", "!", "//", "/*", "`", "~", "sep=")
# What would split a word or join two, in cells whose digits are all written as 0.
_RUN_TOGETHER = re.compile(r'\.\d++-|-000++-|\d-\d++\.|\d\*{4}|[\d-][A-Za-z]{3}|[:"]')
_SHAPES = bytes.maketrans(b"123456789", b"000000000")
_SPARE_LETTERS = 8


def plain_cells(text: str, mark: str, width: int, anchor: int) -> Texts | None:
    """The cells of lines that each have `width` of them, with a figure at the `anchor`.

    Short cells stay bytes, which saves a copy.
    """
    if mark == "|" or anchor >= width or any(one in text for one in _COMMENT_MARKS):
        return None
    if f'{mark} "' in text or (mark == " " and _needs_care(text)):
        return None
    lines = text.split("\n")
    cells = _split(lines, mark, "S" if text.isascii() else "U")
    if cells is None or cells.shape != (len(lines), width):
        return None
    if mark != " " and (
        cells.dtype.kind == "U" or any(one in text for one in " \t" if one != mark)
    ):
        cells = np.strings.strip(cells)
    if not all(map(is_figure, _shapes(cells[:, anchor]))):
        return None
    return cells if cells.itemsize <= TEXT.itemsize else cells.astype(TEXT)


def _split(lines: list[str], mark: str, kind: str) -> np.ndarray | None:
    delimiter = None if mark == " " else mark
    if not lines[0].strip():
        return None
    longest = max(map(len, lines[0].split(delimiter))) + _SPARE_LETTERS
    for size in (longest, 4 * longest):
        if size * len(lines) * (lines[0].count(mark) + 1) > 2**25:
            break
        try:
            cells = np.loadtxt(lines, f"{kind}{size}", None, delimiter, quotechar='"', ndmin=2)
        except ValueError:
            break
        if not _letters(cells)[:, -1].any():  # else a cell may have been cut short
            return cells
    return None


def _letters(cells: np.ndarray) -> np.ndarray:
    codes = np.ascontiguousarray(cells).view(np.uint8 if cells.dtype.kind == "S" else np.uint32)
    return codes.reshape(cells.size, -1)


def _shapes(cells: np.ndarray) -> set[str]:
    """The distinct cells, once every digit is written as 0."""
    letters = _letters(cells).copy()
    letters[letters - ord("0") < 10] = ord("0")
    shapes = letters.view(cells.dtype).ravel()
    return set(shapes[np.append(True, shapes[1:] != shapes[:-1])].astype(str).tolist())


def _needs_care(text: str) -> bool:
    shapes = b" ".join(set(text.encode().translate(_SHAPES).split())).decode()
    return not text.isascii() or bool(_RUN_TOGETHER.search(shapes))
