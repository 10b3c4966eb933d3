"""From text to rows of cells."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import filterfalse, islice

from trendbreak.sources.readers.limits import LONGEST_LINE
from trendbreak.sources.readers.spellings import is_figure
from trendbreak.sources.readers.table import TEXT, Row, Texts, at_line
from trendbreak.sources.readers.tables.stretches import plain_cells
from trendbreak.specs.reading import ReadOptions, Separator

MARKS: dict[Separator, str] = {
    "tab": "\t",
    "semicolon": ";",
    "pipe": "|",
    "comma": ",",
    "space": " ",
}
_COMMENT = re.compile(
    r'\s*"?(?:#(?!N/A|NV\b|[A-Z/0]{3,8}[!?])|%|!|//|/\*|```|~~~|sep=.\s*$)|"[^"]*(?:   |---)"\s*$'
)
_RULE = re.compile(r"[\s|:+]*(?:[-=_]{3,}+[\s|:+,;]*+)++")
# Fixed-width columns run together when a negative number fills its field.
_RUN_TOGETHER = re.compile(r"(\.\d++|-999++|^ *\d{4}(?=-\d++\.))(?=-[\d.])|(\d)(?=\*{4})")
_DATE_AND_CLOCK = re.compile(r"(?<=\d) (?=\d\d?:\d\d)")
_WORD = re.compile(r'"([^"]*)"|(\S+)')
_OPEN_QUOTE = re.compile(r'(?:^|[,;\t])"[^"]*$')
_WRAPPED = re.compile(r'(?=.*[,;\t])"(?:[^"]|"")*+"[ ;]*')
_LINES_IN_A_CELL = 6
_SHORTEST_STRETCH, _LONGEST_STRETCH = 2**15, 2**19
# A remark may follow the last number without a space.
_BEFORE_A_REMARK = re.compile(r"(?<= )(?:-?\d+\.\d+[*#]?|---)(?=[A-Za-z]{3})")


class TextRows:
    """A text's rows that are not blank. `line` is the number of the last line that was read."""

    def __init__(self, text: str, separator: Separator | None, skip_lines: int = 0) -> None:
        self._lines = _Lines(text, skip_lines)
        self._separator = separator

    @property
    def line(self) -> int:
        return self._lines.number

    def __iter__(self) -> Iterator[Row]:
        for number, line in self._lines:
            if not line[0].isdigit():
                if _COMMENT.match(line):
                    yield Row(number, [], line)
                    continue
                if len(line) > 4 and _RULE.fullmatch(line):
                    continue
            cells = split(_without_remark(line) if "# " in line else line, self._separator)
            if any(cells):
                yield Row(number, cells, line)

    def alike(self, width: int, anchor: int) -> Iterator[tuple[Texts, Row]]:
        """The quick way: stretches of the next lines that are plain rows, each with its last."""
        lines, size = self._lines, _SHORTEST_STRETCH
        while (
            self._separator
            and (end := lines.text.rfind("\n", lines.position, lines.position + size)) > 0
        ):
            stretch = lines.text[lines.position : end]
            cells = plain_cells(stretch, MARKS[self._separator], width, anchor)
            if cells is None:
                return
            lines.position, lines.number = end + 1, lines.number + len(cells)
            yield (
                cells,
                Row(lines.number, cells[-1].astype(TEXT).tolist(), stretch.rpartition("\n")[2]),
            )
            size = min(2 * size, _LONGEST_STRETCH)


def rows_of(text: str, separator: Separator | None, skip_lines: int = 0) -> Iterator[Row]:
    return iter(TextRows(text, separator, skip_lines))


def split(line: str, separator: Separator | None) -> list[str]:
    if separator is None:
        return [line.strip().strip('"')]
    if separator == "space":
        return _words(line)
    mark = MARKS[separator]
    if separator == "pipe" and line.lstrip().startswith("|"):
        line = line.strip().removeprefix("|").removesuffix("|")
    if '"' not in line:
        return [cell.strip() for cell in line.split(mark)]
    try:
        cells = next(csv.reader([line], delimiter=mark, skipinitialspace=True))
    except csv.Error:
        cells = line.split(mark)
    if len(cells) == 1 and separator != "comma" and mark in cells[0]:
        cells = cells[0].split(mark)
    return [cell.strip() for cell in cells]


def find_separator(text: str, options: ReadOptions) -> Separator | None:
    """The separator that yields the most figures in rows of one width. None: a single column."""
    if options.separator:
        return options.separator
    lines = (line for _, line in _Lines(text, options.skip_lines or 0))
    head = list(islice(filterfalse(_COMMENT.match, lines), 1500))
    sample = head[:: max(1, len(head) // 100, min(sum(map(len, head)) // 50_000, len(head) // 8))]
    best = max(MARKS, key=lambda separator: _score(sample, separator))
    if best == "comma" and _commas_are_decimal(head, options):
        return None
    widths = [len(row) for line in sample if any(map(is_figure, (row := split(line, best))[:40]))]
    return best if 2 * widths.count(1) < len(widths) else None


def _score(sample: Iterable[str], separator: Separator) -> int:
    by_width: Counter[int] = Counter()
    for line in sample:
        cells = split(line, separator)
        if len(cells) > 1:
            bare = (cell.removesuffix("°C").removesuffix("°F").rstrip("% ") for cell in cells[:40])
            figures = (cell.replace(" ", "") for cell in bare if is_figure(cell))
            by_width[len(cells)] += sum(map(len, figures)) * max(len(cells), 40) // 40
    # Rows of other widths count too, so that a ragged table is refused for being ragged.
    return max(by_width.values(), default=0) + by_width.total()


def _commas_are_decimal(lines: list[str], options: ReadOptions) -> bool:
    """Whether lines such as “0,25” are single numbers, and not a year and a count."""
    pairs = [re.fullmatch(r"[-−]?(\d{1,9}),\d+", line.strip()) for line in lines if "," in line]
    if not pairs or not all(pairs):
        return False
    if options.decimal:
        return options.decimal == "comma"
    return options.start is not None or all(pair and int(pair[1]) < 500 for pair in pairs)


def _without_remark(line: str) -> str:
    data, _, remark = line.partition(" # ")
    return line if any(mark in remark for mark in ",;\t|") else data


def _words(line: str) -> list[str]:
    if "-" in line or "****" in line:
        line = _RUN_TOGETHER.sub(r"\g<0> ", line)
    if line.lower() != line.upper():
        line = _BEFORE_A_REMARK.sub(r"\g<0> ", line)
    if ":" in line:
        line = _DATE_AND_CLOCK.sub("T", line)
    if '"' in line:
        return [inner or bare for inner, bare in _WORD.findall(line)]
    return line.split()


class _Lines:
    """Lines that are not blank, with their numbers. A quoted cell may span a few of them."""

    def __init__(self, text: str, skip: int) -> None:
        self.text, self.skip = text, skip
        self.position = self.number = 0

    def __iter__(self) -> Iterator[tuple[int, str]]:
        text = self.text
        while (position := self.position) < len(text):
            end, first, spanned = _line_end(text, position), self.number + 1, 0
            if end - position > LONGEST_LINE:
                raise at_line(
                    "line",
                    first,
                    f" is longer than the limit of {LONGEST_LINE:,} characters. Put each period on "
                    "a line of its own.",
                )
            line = text[position:end]
            if '"' in line and line.count('"') % 2 and _OPEN_QUOTE.search(line):
                close = text.find('"', end, end + 400)
                breaks = text.count("\n", end, max(close, end))
                if 0 < breaks <= _LINES_IN_A_CELL and text[close + 1 : close + 2] in ",;\t\n":
                    end, spanned = _line_end(text, close), breaks
                    line = text[position:end].replace("\n", " ")
            self.position, self.number = end + 1, first + spanned
            if first > self.skip and line and not line.isspace():
                yield first, line


def _line_end(text: str, position: int) -> int:
    end = text.find("\n", position)
    return len(text) if end < 0 else end


def unwrapped(text: str) -> str:
    """Undo what a spreadsheet does to a CSV that it took for one column: it quotes each line."""
    lines = [line for line in text[:5000].split("\n")[:-1] if line.strip()]
    if len(lines) < 2 or not all(_WRAPPED.fullmatch(line) for line in lines):
        return text
    if all(re.fullmatch(r'"[-−]?\d+,\d+"', line) for line in lines):
        return text
    return re.sub(r'(?m)^"(.*)"[ ;]*$', lambda line: line[1].replace('""', '"'), text)
