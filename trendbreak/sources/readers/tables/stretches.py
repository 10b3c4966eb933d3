"""Splits many plain lines at once. Any doubt leaves them to be read one by one."""

import csv
import re

import numpy as np

from trendbreak.sources.readers.spellings import is_figure
from trendbreak.sources.readers.table import TEXT, Texts

_COMMENT_MARKS = ("#", "%", "!", "//", "/*", "`", "~", "sep=")
# What would split a word or join two, in cells whose digits are all written as 0.
_RUN_TOGETHER = re.compile(r"\.\d++-|-000++-|\d-\d++\.|\d\*{4}|\d[A-Za-z]{3}|-[A-Za-z]{3}|:")
_SHAPES = bytes.maketrans(b"123456789", b"000000000")


def plain_cells(text: str, mark: str, width: int, anchor: int) -> Texts | None:
    """The cells of lines that each have `width` of them, with a figure at the `anchor`."""
    if mark == "|" or anchor >= width or any(one in text for one in _COMMENT_MARKS):
        return None
    cells = (_spaced if mark == " " else _quoted if '"' in text else _delimited)(text, mark, width)
    if cells is None:
        return None
    shapes = set("\n".join(cells[anchor::width]).encode().translate(_SHAPES).split(b"\n"))
    if not all(is_figure(shape.decode().strip()) for shape in shapes):
        return None
    packed = np.array(cells, dtype=TEXT).reshape(-1, width)
    padded = mark != " " and (
        not text.isascii() or any(one in text for one in " \t" if one != mark)
    )
    return np.strings.strip(packed) if padded else packed


def _delimited(text: str, mark: str, width: int) -> list[str] | None:
    letters = np.frombuffer(text.encode(), np.uint8)
    even = _each_line_has(letters == ord(mark), letters, width - 1)
    return text.replace("\n", mark).split(mark) if even else None


def _quoted(text: str, mark: str, width: int) -> list[str] | None:
    lines = text.split("\n")
    try:
        rows = list(csv.reader(lines, delimiter=mark, skipinitialspace=True, strict=True))
    except csv.Error:
        return None
    even = len(rows) == len(lines) and set(map(len, rows)) == {width}
    return [cell for row in rows for cell in row] if even else None


def _spaced(text: str, mark: str, width: int) -> list[str] | None:
    if '"' in text or not text.isascii():
        return None
    letters = np.frombuffer(text.encode(), np.uint8)
    filled = letters > ord(mark)
    starts = filled & ~np.append(False, filled[:-1])
    cells = text.split()
    if not _each_line_has(starts, letters, width) or len(cells) != starts.sum():
        return None
    shapes = b" ".join(set(text.encode().translate(_SHAPES).split())).decode()
    return None if _RUN_TOGETHER.search(shapes) else cells


def _each_line_has(marked: np.ndarray, letters: np.ndarray, count: int) -> bool:
    line_ends = np.append(np.flatnonzero(letters == ord("\n")), len(letters))
    so_far = np.searchsorted(np.flatnonzero(marked), line_ends)
    return np.array_equal(so_far, count * np.arange(1, len(line_ends) + 1))
