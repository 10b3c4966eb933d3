"""From a column of text to numbers, whichever marks it uses for decimals and thousands."""

import re
import unicodedata
from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property
from itertools import filterfalse

import numpy as np

from analytics.arrays import Floats
from trendbreak.sources.readers.decimals import plain_decimals
from trendbreak.sources.readers.spellings import MINUSES, is_number, parse_date
from trendbreak.sources.readers.table import Table, Texts, quoted, spread
from trendbreak.sources.readers.tables.legend import Legend
from trendbreak.sources.readers.values.quantities import builds_up
from trendbreak.sources.readers.vocabulary import is_missing
from trendbreak.specs.reading import MOST_CODES, DecimalMark, ReadOptions

_EXPONENT = r"(?:[eEdD][-+]?\d{1,4})?"
_SPELT: dict[DecimalMark, re.Pattern[str]] = {
    "point": re.compile(
        rf"[-+]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[,' ]\d{{3}})+)(?:\.\d*)?|\.\d+){_EXPONENT}"
    ),
    "comma": re.compile(
        rf"[-+]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[.' ]\d{{3}})+)(?:,\d*)?|,\d+){_EXPONENT}"
    ),
}
_TO_PYTHON = {
    "point": str.maketrans("dD", "ee", ",' "),
    "comma": str.maketrans("dD,", "ee.", ".' "),
}
_TRAILING = re.compile(r"(?<=[\d.]) ?(?:[*#†$]+|%|° ?[CF]?)$")
_REMARK = re.compile(
    r"(?<=\d) ?[(\[]?(?:[PpE]|(?<=[ (\[])e|"
    r"(?i:prov(?:isional)?|prelim(?:inary)?|est(?:imated?)?)\.?)[)\]]?$"
)
# A spreadsheet that writes decimal commas leaves the point in a marked value, which is text to it.
_LEFT_AS_TEXT = re.compile(r"-?\d+\.\d\d?[*#†$]+")
_BEFORE_A_WORD = re.compile(r"(-?\d+\.\d+)[*#]?[A-Za-z]{3,}")
_NEARLY_A_NUMBER = re.compile(r"[(<>~≈$€£+\-−– ]{0,3}[.,]?\d[\d.,' ]*+(?:±[\d.,' ]++)?[^\d]{0,6}")
_THOUSANDS_POINT = re.compile(r"[1-9]\d{0,2}\.\d{3}")
_PLAIN = re.compile(r"(?:-?\d++(?:\.\d++)?(?:\n|$))++")
_TRACES = {"t", "tr", "trace"}
# Why a gauge gave no value. Its files do not always explain them.
_USGS_CODES = {"ice", "eqp", "ssn", "bkw", "dis", "fld", "mnt", "rat", "pr", "tst"}
_BATCH = 50_000
_LARGEST = 1e100


@dataclass(frozen=True, eq=False)
class Column:
    """`words` counts the spellings of missing values that were met."""

    values: Floats
    words: Counter[str] = field(default_factory=Counter)


class Numbers:
    """Reads a table's columns as numbers."""

    def __init__(self, table: Table, options: ReadOptions) -> None:
        self.table = table
        self.options = options
        self.traces: Counter[int] = Counter()
        self.remarks: Counter[int] = Counter()
        self.marks_used: set[DecimalMark] = set()
        self._codes = {code.strip() for code in options.missing or ()}
        self._legend = Legend(table.remarks)

    def is_numeric(self, index: int) -> bool:
        """Whether most of a column's cells, the missing ones aside, look like numbers."""
        column = self.table.column(index)
        cells = spread(column)
        if cells and _PLAIN.fullmatch("\n".join(cells)):
            return True
        cells = [cell for cell in cells if not self._is_missing(cell)]
        if not cells:
            cells = [cell for cell in spread(column[column != ""]) if not self._is_missing(cell)]
        words = [
            cell
            for cell in cells
            if not (is_number(_REMARK.sub("", cell[:400])) or self._is_trace(cell, index))
            and not (_NEARLY_A_NUMBER.fullmatch(cell) and not parse_date(cell))
        ]
        one_unknown_code = len(set(words)) == 1 and len(set(cells)) > 3
        return 2 * len(words) <= len(cells) or one_unknown_code

    def is_mostly_odd(self, index: int) -> bool:
        cells = [cell for cell in spread(self.table.column(index)) if not self._is_missing(cell)]
        return 2 * sum(map(self._is_odd, cells)) > len(cells)

    def column(self, index: int) -> Column:
        cells = self.table.column(index)
        if (quick := self._quickly(index)) is not None:
            return quick
        mark = self._mark(index)
        found = Column(np.empty(len(cells)))
        for start in range(0, len(cells), _BATCH):
            batch = cells[start : start + _BATCH]
            absent = (batch == "") | (batch == "NA")
            values = _plain_numbers(np.where(absent, "nan", batch) if absent.any() else batch, mark)
            if self._codes and values is not None:
                values[np.isin(batch, list(self._codes))] = np.nan
            if values is None:
                cells_by_row = enumerate(batch.tolist(), start)
                values = np.array(
                    [self._number(cell, mark, row, index) for row, cell in cells_by_row]
                )
            found.words.update(batch[np.isnan(values)].tolist())
            found.values[start : start + _BATCH] = values
        if (huge := np.flatnonzero(np.abs(found.values) > _LARGEST)).size:
            raise self._refusal(int(huge[0]), index, "is infinite or too large to be a measurement")
        return found

    def _quickly(self, index: int) -> Column | None:
        """Plain numbers, some of which show that their mark is for decimals."""
        cells = self.table.column(index)
        sample = spread(cells)
        mark: DecimalMark = "comma" if any("," in cell for cell in sample) else "point"
        if self._codes or self.options.decimal not in (None, mark):
            return None
        values = plain_decimals(cells, "," if mark == "comma" else ".")
        if values is None:
            return None
        telling = any(
            not _SPELT["point" if mark == "comma" else "comma"].fullmatch(cell) for cell in sample
        )
        if not (telling or (mark == "point" and not _with(cells, ".").size)):
            return None
        self.marks_used.add(mark)
        empty = int(np.isnan(values).sum())
        return Column(values, Counter({"": empty} if empty else {}))

    def _is_missing(self, cell: str) -> bool:
        return cell in self._codes or is_missing(cell)

    def _is_trace(self, cell: str, index: int) -> bool:
        """Rain that was too little to measure."""
        table = self.table
        return cell.lower() in _TRACES and builds_up(table.headings[index], table.about(index))

    def _is_explained(self, cell: str) -> bool:
        """A short word that the legend lists, such as “Ice” where a river's gauge froze."""
        if cell.lower() in _USGS_CODES and "agency_cd" in self.table.headings:
            return True
        return cell.isalpha() and 1 < len(cell) <= 4 and bool(self._legend.about(cell))

    def _number(self, cell: str, mark: DecimalMark, row: int, at: int) -> float:
        text = cell
        if not _SPELT[mark].fullmatch(text):
            if self._is_missing(cell) or self._is_explained(cell):
                return np.nan
            if self._is_trace(cell, at):
                self.traces[at] += 1
                return 0.0
            text = _tidied(cell)
            self.remarks[at] += bool(_REMARK.search(cell[-40:]))
            if text.lower().lstrip("+-") in ("inf", "infinity", "∞"):
                return np.inf
            if not _SPELT[mark].fullmatch(text):
                if (glued := _BEFORE_A_WORD.fullmatch(cell)) and self._remark_goes_on(row, at):
                    return float(glued[1])
                if mark == "comma" and _LEFT_AS_TEXT.fullmatch(cell):
                    return float(text)
                mixed = any(spelt.fullmatch(text) for spelt in _SPELT.values())
                reason = f"is not a number with a decimal {mark}" if mixed else "is not a number"
                if text[:1] + text[-1:] == "()":
                    reason = "is in brackets, which could mean negative or provisional"
                raise self._refusal(row, at, reason, "decimal" if mixed else "missing")
        return float(text.translate(_TO_PYTHON[mark]))

    def _remark_goes_on(self, row: int, at: int) -> bool:
        """Whether words follow the last named column, as when a remark was split at its spaces."""
        table = self.table
        last = at + 1 < table.width and table.headings[at] and not table.headings[at + 1]
        return bool(last and table.cells[row, at + 1].isalpha())

    def _refusal(self, row: int, index: int, reason: str, option: str = "missing") -> Exception:
        cells = self.table.column(index)
        odd = [cell for cell in dict.fromkeys(cells[row:].tolist()) if self._is_odd(cell)]
        codes = list(dict.fromkeys([*(self.options.missing or []), str(cells[row]), *odd]))
        listable = len(codes) <= MOST_CODES and max(map(len, codes)) <= 200
        return self.table.refusal(
            row,
            f"{quoted(cells[row])} in {quoted(self.table.name(index))} {reason}. Correct it, or "
            "list it as a missing-value code.",
            option,
            codes if listable and option == "missing" else None,
        )

    def _is_odd(self, cell: str) -> bool:
        return not (self._is_missing(cell) or is_number(_tidied(cell)))

    def _mark(self, index: int) -> DecimalMark:
        commas = _with(self.table.column(index), ",")
        usual = self.options.decimal or self._usual_mark
        if not commas.size and (self.table.typed or usual != "comma"):
            if not (self.table.typed or usual):
                self._require_no_thousands_points(index)
            return "point"
        mark = self.options.decimal or self._own_mark(index) or usual
        if mark is None:
            doubtful = [row for row in commas[:50] if is_number(self.table.cells[row, index])]
            if doubtful and _passes_a_thousand(self.table.column(index)):
                return "point"
            if doubtful and self.table.separator != "semicolon":
                cell = self.table.cells[doubtful[0], index]
                raise self.table.refusal(
                    doubtful[0],
                    f"the comma in {quoted(cell)} could mark decimals or thousands. Say whether "
                    "the decimal mark is a point or a comma.",
                    "decimal",
                )
            mark = "comma" if doubtful else "point"
        self.marks_used.add(mark)
        return mark

    def _require_no_thousands_points(self, index: int) -> None:
        """Much of Europe writes 870, 990, 1.040, and a file of whole numbers may not show it."""
        column = self.table.column(index)
        points = _with(column, ".")
        marked = all(_THOUSANDS_POINT.fullmatch(cell) for cell in spread(column[points]))
        if points.size and marked and _passes_a_thousand(column):
            raise self.table.refusal(
                points[0],
                f"the point in {quoted(column[points[0]])} could mark decimals or thousands. Say "
                "whether the decimal mark is a point or a comma.",
                "decimal",
            )

    def _own_mark(self, index: int) -> DecimalMark | None:
        """The mark that most of a column's telling cells use: 0,25 tells, and 1,250 does not."""
        column = self.table.column(index)
        cells = spread(column, 30)
        if (commas := _with(column, ",")).size:
            cells = spread(column, 2000) + spread(column[commas[:5]])
        votes: Counter[DecimalMark] = Counter()
        for text in map(_tidied, filterfalse(_LEFT_AS_TEXT.fullmatch, cells)):
            fitting = [mark for mark, spelt in _SPELT.items() if spelt.fullmatch(text)]
            votes.update(fitting if len(fitting) == 1 else [])
        return votes.most_common(1)[0][0] if votes else None

    @cached_property
    def _usual_mark(self) -> DecimalMark | None:
        marks = {self._own_mark(index) for index in range(min(self.table.width, 50))} - {None}
        return marks.pop() if len(marks) == 1 else None


def _with(cells: Texts, mark: str) -> np.ndarray:
    return np.flatnonzero(np.strings.find(cells, mark) >= 0)


def _passes_a_thousand(cells: Texts) -> bool:
    """Beside 870 and 990, “1,040” is a little more, and not a thousand times less."""
    whole = cells[np.strings.isdecimal(cells) & (cells != "999")]  # which may be a code
    digits = np.strings.str_len(whole)
    return len(whole) > 1 and bool(digits.max() == 3 and np.median(digits) == 3)


def _plain_numbers(cells: Texts, mark: DecimalMark) -> Floats | None:
    """The quick way, for cells that Python would read as they stand."""
    if _with(cells, "_").size or (mark == "comma" and _with(cells, ".").size):
        return None
    try:
        with np.errstate(over="ignore"):
            return (np.strings.replace(cells, ",", ".") if mark == "comma" else cells).astype(float)
    except ValueError:
        return None


def _tidied(cell: str) -> str:
    text = unicodedata.normalize("NFKC", cell[:400]).translate(MINUSES).replace("’", "'")
    text = _TRAILING.sub("", _REMARK.sub("", text.removeprefix("'"))).replace("- ", "-")
    return f"-{text[:-1]}" if text.endswith("-") else text
