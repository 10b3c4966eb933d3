"""Names a block's columns from the rows above it, and so makes it a table."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace

from trendbreak.sources.readers.spellings import is_figure, is_number, is_value, parse_date
from trendbreak.sources.readers.table import Notes, Row, Table, at_line, counted, quoted
from trendbreak.sources.readers.tables import ragged
from trendbreak.sources.readers.tables.alignment import by_column, stacked
from trendbreak.sources.readers.tables.blocks import Block, faulty_row
from trendbreak.sources.readers.tables.completeness import check_ending
from trendbreak.sources.readers.tables.splitting import split
from trendbreak.sources.readers.values.unit_words import is_unit
from trendbreak.sources.readers.vocabulary import month_number, names_time, time_role
from trendbreak.specs.reading import ReadOptions, Separator

_MOST_HEADER_ROWS = 4
_COMMENT_MARKS = "#%!/* \t"
_LONGEST_NAME = 200
_FIELDS = re.compile(r"^(?:data[ _])?(?:fields|columns)\s*:\s*", re.I)
# In RDB files, the row below the names gives each column's width and type.
_FORMAT = re.compile(r"\d+[sdn]|", re.I)


@dataclass(frozen=True)
class _Header:
    names: list[str]
    rows: int = 0
    units: tuple[str, ...] = ()
    former: list[str] = field(default_factory=list)


def table_of(
    block: Block, separator: Separator | None, options: ReadOptions, notes: Notes
) -> Table:
    cells, lines = block.rows.finish()
    width = block.rows.width
    used = next(at + 1 for at in range(width)[::-1] if not at or (cells[:, at] != "").any())
    header = _header(block, used, separator, options.header_rows)
    if block.fault:
        raise block.fault
    names = [name if name.strip("-=_") else "" for name in header.names + [""] * width][:width]
    names = _past_the_year(names, block)
    check_ending(block, cells, names, notes)
    ragged.settle(block, cells, lines, notes)
    return Table(
        cells,
        lines,
        tuple(distinct(names)),
        header.units,
        tuple(row.text[:500] for row in block.above),
        tuple(row.text[:500] for row in block.below),
        header.rows,
        separator,
        block.rows.place,
        typed=block.rows.place == "row",
        former_headings=tuple(distinct(header.former)),
    )


def _past_the_year(names: list[str], block: Block) -> list[str]:
    """Splitting at spaces moves the months to the left, if the years have no heading."""
    at = block.anchor
    months = [month_number(name) for name in names[at : at + 12]]
    years = (re.fullmatch(r"[12]\d{3}", row.cells[at]) for row in (block.first, block.last))
    if months == list(range(1, 13)) and not names[-1] and all(years):
        return [*names[:at], "", *names[at:-1]]
    return names


def distinct(names: list[str]) -> list[str]:
    """Number repeated names. Where a run repeats under leaders, “NH Land” tells them apart."""
    names = [" ".join(unicodedata.normalize("NFC", name[:_LONGEST_NAME]).split()) for name in names]
    counts = Counter(names)
    repeated = [bool(name) and counts[name] > 1 for name in names]
    leaders = [at for at in range(len(names) - 2) if repeated[at : at + 3] == [False, True, True]]
    if len(leaders) > 1 and 2 * len(leaders) == sum(repeated):
        for at in leaders:
            names[at + 1 : at + 3] = [
                f"{names[at]} {name}".strip() for name in names[at + 1 : at + 3]
            ]
    taken = {f"column {at + 1}" for at, name in enumerate(names) if not name}
    copies: Counter[str] = Counter()
    unique = []
    for name in names:
        candidate = name
        while name and candidate in taken:
            copies[name] += 1
            candidate = f"{name} ({copies[name] + 1})"
        taken.add(candidate)
        unique.append(candidate)
    return unique


def _header(block: Block, used: int, separator: Separator | None, wanted: int | None) -> _Header:
    if wanted == 0:
        return _Header([])
    words: list[Row] = []
    for row in reversed(block.above[-(wanted or _MOST_HEADER_ROWS) :]):
        if re.match(r"\s*column \d+ ?[:=]|HDR\*? +\d+ ", row.text, re.I):  # a legend's line
            break
        if row.cells:
            words.insert(0, row)
        elif words:
            break
    formats = (
        words.pop().cells if len(words) > 1 and all(map(_FORMAT.fullmatch, words[-1].cells)) else []
    )
    found = None
    if words:
        found = (_spaced if separator == "space" else _delimited)(block, words, used, wanted)
    if found and formats:
        return replace(found, rows=found.rows + 1, former=formats)
    return found or _commented(block, used, separator) or _Header([])


def _delimited(block: Block, rows: list[Row], used: int, wanted: int | None) -> _Header | None:
    width = block.rows.width
    if width == 1:
        return _Header(rows[-1].cells, 1) if _filled(rows[-1]) == 1 else _mismatch(block, rows[-1])
    if not wanted and _gives_the_span(block, rows[-1]):
        return None
    if not wanted:
        rows = _header_rows(rows, block.anchor, used)
    if not rows:
        return None
    for row in rows:
        _require_no_data(block, row)
    top = rows[0]
    if len(top.cells) < used or any(top.cells[width:]):
        return _mismatch(block, top)
    padded = [(row.cells + [""] * width)[:width] for row in rows]
    former = [" ".join(filter(None, parts)) for parts in zip(*padded, strict=True)]
    units: tuple[str, ...] = ()
    # A logger puts a row on how each value was sampled below the units.
    for at in range(1, len(padded))[::-1]:
        if not units and _is_units_row(padded[at], block.anchor):
            units, padded = _units(padded[at]), padded[:at]
    names = [" ".join(filter(None, parts)) for parts in zip(*padded, strict=True)]
    if time_role(padded[0][block.anchor]):
        names[block.anchor] = padded[0][block.anchor]
    return _Header(names, len(rows), _past_the_time(units, names, block.anchor), former)


def _past_the_time(units: tuple[str, ...], names: list[str], anchor: int) -> tuple[str, ...]:
    """Splitting at spaces moves units to the left, if the time columns have none."""
    filled = list(filter(None, units))
    named = [at for at, name in enumerate(names) if name]
    values = [at for at in named if not _dates(names[at], names[named[0] : at])]
    own = units[anchor] if units else ""
    if len(filled) != len(values) or not is_unit(own) or time_role(own.removesuffix("s")):
        return units
    by_place = dict(zip(values, filled, strict=True))
    return tuple(by_place.get(at, "") for at in range(len(names)))


def _gives_the_span(block: Block, row: Row) -> bool:
    """Whether the row is a fact about the table, such as “data,last,2020-09-30”."""
    ends = {one.cells[block.anchor] for one in (block.first, block.last)}
    return any(len(cell) > 6 and cell in ends for cell in row.cells)


def _units(cells: Iterable[str]) -> tuple[str, ...]:
    return tuple(cell.strip("()[]- ") for cell in cells)


def _header_rows(rows: list[Row], anchor: int, used: int) -> list[Row]:
    """From the row that names the time column, or else the last row of several names."""
    for at, row in enumerate(rows):
        full = all(len(later.cells) >= used for later in rows[at:])
        if full and _filled(row) > min(2, used - 1) and any(map(time_role, row.cells[anchor:][:1])):
            return rows[at:]
    last = rows[-1]
    if len(rows) > 1 and len(rows[-2].cells) >= used and _filled(rows[-2]) > 1:
        patchy = 2 * _filled(last) < used
        if patchy or _is_units_row(last.cells, anchor):
            return rows[-2:]
    is_title = _filled(last) == 1 and last.cells[0] and not names_time(last.cells[0])
    return [] if is_title else [last]


def _is_units_row(cells: list[str], anchor: int) -> bool:
    filled = [
        cell
        for at, cell in enumerate(cells)
        if cell and at != anchor and (is_unit(cell) or not time_role(cell))
    ]
    return (
        2 * sum(is_unit(cell) or cell[0] in "([" or cell == "-" for cell in filled)
        >= len(filled)
        > 0
    )


def _spaced(block: Block, rows: list[Row], used: int, wanted: int | None) -> _Header | None:
    for at, row in reversed(list(enumerate(rows))):
        timed = any(map(time_role, row.cells[:3])) or any(map(names_time, row.cells[-1:]))
        last = at == len(rows) - 1
        if last:
            _require_no_data(block, row)
        if not (timed or last):
            continue
        if at and any(map(names_time, rows[at - 1].cells[:3])) and _is_units_row(row.cells, 0):
            continue
        for names in _spaced_names(row.text, used):
            if len(names) == used or (block.rows.flagged and len(names) == used + 1):
                return _Header(names, len(rows) - at, _units_below(names, rows[at + 1 :], block))
        if timed and _only_remarks_follow(block, len(row.cells)):
            return _Header(
                row.cells, len(rows) - at, _units_below(row.cells, rows[at + 1 :], block)
            )
        if last and (padded := _without_time_name(row, block.first, used)):
            return _Header(padded, 1)
        if last and (aligned := _aligned(block, [one.text for one in rows], used)):
            return aligned
        if last and (wanted or (time_role(row.cells[0]) and len(row.cells) > 1)):
            return _mismatch(block, row)
    return None


def _only_remarks_follow(block: Block, named: int) -> bool:
    """Whether every row has words, such as “Provisional”, after the columns that have names."""
    rows = block.first.cells, block.last.cells
    return named > 1 and all(
        len(cells) > named
        and all(map(is_value, cells[:named]))
        and not any(map(is_number, cells[named:]))
        for cells in rows
    )


def _units_below(names: list[str], rows: list[Row], block: Block) -> tuple[str, ...]:
    """A row of units, which may skip the time and whatever else has none."""
    for row in (row for row in rows[-1:] if _is_units_row(row.cells, -1)):
        values = [at for at, name in enumerate(names) if not _dates(name, names[:at])]
        for cells in _spaced_names(row.text, len(names)):
            places = {len(values): values, len(names): list(range(len(names)))}.get(len(cells))
            if places:
                by_place = dict(zip(places, cells, strict=True))
                return _units(by_place.get(at, "") for at in range(len(names)))
        return _units(by_column(row.text, block.first.text) or ())
    return ()


def _dates(name: str, before: list[str]) -> bool:
    return all(map(time_role, (*before, name)))


def _aligned(block: Block, texts: list[str], width: int) -> _Header | None:
    """The last few lines, as far as their words stand above the columns."""
    full = block.first if len(block.first.cells) >= len(block.last.cells) else block.last
    lines: list[list[str]] = []
    for text in reversed(texts[-_MOST_HEADER_ROWS:]):
        # Only the end of a long name stands alone on a line, and never above other names.
        alone = text.startswith("    ") and not any(sum(map(bool, one)) > 1 for one in lines)
        placed = by_column(text, full.text) if alone or "  " in text.strip() else None
        if placed is None or len(placed) != width or any(map(is_number, placed)):
            break
        lines.insert(0, placed)
    count, units = len(lines), tuple[str, ...]()
    if count > 1 and _is_units_row(lines[-1], block.anchor):
        units = _units(lines.pop())
    names = stacked(lines) if lines else []
    return _Header(names, count, units) if 2 * sum(map(bool, names)) > width else None


def _without_time_name(header: Row, first: Row, width: int) -> list[str] | None:
    """Headers that are short for a reason: row names, or a date that is several words."""
    lacking = width - len(header.cells)
    row_names = header.text[0] in " \t" and not any(map(time_role, header.cells))
    row_names = row_names or month_number(header.cells[0]) == 1
    if lacking == 1 and (row_names or first.text.startswith('"1" ')):
        return ["", *header.cells]
    date = parse_date(" ".join(first.cells[: lacking + 1])) if lacking > 0 else None
    if date and date.month and time_role(header.cells[0]):
        return [""] * (lacking + 1) + header.cells[1:]
    return None


def _spaced_names(text: str, width: int) -> Iterator[list[str]]:
    """The ways to split a header whose names may hold spaces themselves."""
    words = split(text, "space")
    yield [word.rstrip(",") for word in words]
    yield re.split(r"\s{2,}|\t", text.strip())
    yield re.findall(r"[^\s(\[]+(?: ?[(\[][^)\]]{0,40}[)\]])?", text[:5000])
    yield [name.strip() for name in text.split(",")]
    only_value_is_long = len(words) > width > 1 and all(map(time_role, words[: width - 1]))
    phrase = " ".join(words[width - 1 :])
    if only_value_is_long and re.fullmatch(r".*[)\]]|[A-Z][a-z]+(?: [a-z]{4,})+", phrase):
        yield [*words[: width - 1], phrase]
    if [word.lower() for word in words[:2]] == ["date", "time"]:
        yield [words[0], *words[2:]]


def _commented(block: Block, width: int, separator: Separator | None) -> _Header | None:
    """A header inside the comments names the time and every column, or stands above them."""
    rows = [row for row in block.above[-6:] if not row.cells and re.search(r"\w", row.text)]
    texts = [_FIELDS.sub("", _uncommented(row.text)) for row in rows]
    for at in range(len(texts) - 1, max(len(texts) - 3, -1), -1):
        above_units = at and any(map(names_time, split(texts[at - 1], separator)[:1]))
        if above_units and _is_units_row(split(texts[at], separator), 0):
            continue
        own = [] if separator == "space" else [split(texts[at], separator)]
        for names in (*own, *_spaced_names(texts[at], width)):
            if len(names) == width and any(map(time_role, names[:3])):
                below = [Row(0, split(text, separator), text) for text in texts[at + 1 :]]
                named = _under_groups(names, texts[at - 1] if at else "")
                return _Header(named, 1, _units_below(names, below, block))
    if separator == "space":
        blanked = (
            re.sub(r"^\s*[#%!/]+", lambda mark: " " * len(mark[0]), row.text) for row in rows
        )
        return _aligned(block, list(blanked), width)
    names = split(texts[-1], separator) if texts and rows[-1].line + 1 == block.first.line else []
    terse = all(re.fullmatch(r"[^\W\d][^\s:]{0,30}(?: ?[(\[].{1,20})?", name) for name in names)
    return _Header(names, 1) if len(names) == width > 1 and terse else None


def _uncommented(text: str) -> str:
    """Scripps puts each line of its comments in quotes."""
    quoted_whole = text.startswith('"') and text.count('"') == 2
    return (text.strip('" ') if quoted_whole else text).lstrip(_COMMENT_MARKS)


def _under_groups(names: list[str], line_above: str) -> list[str]:
    """“Monthly  Annual” above “Anomaly, Unc., Anomaly, Unc.” gives “Monthly Anomaly” and so on."""
    groups = re.split(r"\s{2,}", line_above.strip())
    timed = [name for name in names if time_role(name)]
    values = names[len(timed) :]
    size = len(values) // len(groups)
    if len(groups) < 2 or values != values[:size] * len(groups):
        return names
    if max(map(len, groups)) > 20:
        return [*timed, *values[:size], *(f"{n} ({g})" for g in groups[1:] for n in values[:size])]
    return [*timed, *(f"{group} {name}" for group in groups for name in values[:size])]


def _filled(row: Row) -> int:
    return sum(map(bool, row.cells))


def _mismatch(block: Block, header: Row) -> _Header:
    place = block.rows.place
    raise at_line(
        place,
        header.line,
        f": the header has {counted(len(header.cells), 'column')}, and the rows from {place} "
        f"{block.first.line} have {block.rows.width:,}. Make them agree, or read the file with 0 "
        "header rows.",
        "header_rows",
    )


def _require_no_data(block: Block, row: Row) -> None:
    """A first row with a mistyped time must not pass for a header."""
    others = [cell for at, cell in enumerate(row.cells) if cell and at != block.anchor]
    label = "".join(row.cells[block.anchor : block.anchor + 1])
    numbers = others and all(map(is_number, others)) and not is_figure(label)
    if numbers and len(row.cells) == block.rows.width and not time_role(label):
        headed = any(time_role(cell) for one in block.above[-3:] for cell in one.cells[:4])
        if headed or (label and not all(cell.isdecimal() for cell in others)):
            raise faulty_row(block, row, f"{quoted(label)} is not a time")
