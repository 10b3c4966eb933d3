"""Reads series from files as providers publish them and as people save them.

A file passes through `formats` and `tables`, which turn it into tables of text. One is chosen, and
`interpret` takes it through `times`, `values` and `series`. The other modules serve every stage.
"""

from dataclasses import replace

from analytics.errors import InputError
from analytics.moved import keep_old_paths
from trendbreak.sources.readers.formats import (
    archives,
    ghcn,
    json_tables,
    netcdf,
    tucson,
    workbooks,
)
from trendbreak.sources.readers.formats.decoding import decode
from trendbreak.sources.readers.interpret import interpret
from trendbreak.sources.readers.limits import require_upload_size
from trendbreak.sources.readers.reading import Event, Reading, Understood
from trendbreak.sources.readers.table import (
    Notes,
    ReadRefusal,
    counted,
    listed,
    position_among,
    quoted,
)
from trendbreak.sources.readers.tables.headers import distinct
from trendbreak.sources.readers.tables.sheets import Candidate, no_table, tables_in_text
from trendbreak.specs.reading import ReadOptions

__all__ = ["Event", "ReadOptions", "Reading", "Understood", "read"]

keep_old_paths(
    __name__,
    {
        "across": ".tables.across",
        "archives": ".formats.archives",
        "assembly": ".series.assembly",
        "blocks": ".tables.blocks",
        "by_month": ".series.by_month",
        "columns": ".values.columns",
        "completeness": ".tables.completeness",
        "dates": ".times.dates",
        "decoding": ".formats.decoding",
        "events": ".series.events",
        "grid": ".tables.packing",
        "headers": ".tables.headers",
        "labels": ".times.labels",
        "missing": ".values.missing",
        "model_time": ".formats.model_time",
        "netcdf": ".formats.netcdf",
        "numbers": ".values.numbers",
        "panels": ".series.panels",
        "sheets": ".tables.sheets",
        "spacing": ".series.spacing",
        "splitting": ".tables.splitting",
        "stamps": ".times.stamps",
        "time_columns": ".times.time_columns",
        "time_numbers": ".times.time_numbers",
        "timing": ".times.timing",
        "units": ".values.units",
        "workbooks": ".formats.workbooks",
    },
)

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_ROWS_OF_A_REAL_TABLE = 10


def read(content: bytes, options: ReadOptions | None = None, name: str = "") -> Reading:
    """What the content holds, whatever it is called: `name` only becomes the series' source."""
    options = options or ReadOptions()
    require_upload_size(len(content))
    notes = Notes()
    candidates, encoding = _tables(content, options, notes)
    if not candidates:
        raise no_table(options)
    candidates = [one for one in candidates if one.dated or one.rows > 3] or candidates
    names = distinct([one.name for one in candidates])
    chosen = _choose(candidates, names, options)
    others = [title for title in names if title != names[chosen]]
    try:
        reading = interpret(candidates[chosen].build(notes), options, notes)
    except InputError as error:
        if not others:
            raise
        where = f" This is in {quoted(names[chosen])}; the file also has {listed(others)}."
        raise replace(ReadRefusal.of(error), message=f"{error}{where}").error() from None
    if others and options.table is None:
        notes.caution(
            f"The file has {len(names)} tables, and {quoted(names[chosen])} was read. It also has "
            f"{listed(others)}."
        )
    understood = replace(
        reading.understood,
        table=names[chosen],
        tables=tuple(names) if any(names) else (),
        encoding=encoding,
        lines_skipped=_lines_skipped(candidates[chosen], reading),
    )
    by_column = {
        title: replace(series, source=name, notes=(*notes.cautions, *series.notes))
        for title, series in reading.by_column.items()
    }
    told = (_summary(understood), *notes.told)
    return replace(reading, by_column=by_column, understood=understood, notes=told)


def _tables(
    content: bytes, options: ReadOptions, notes: Notes, *, packed: bool = False
) -> tuple[list[Candidate], str | None]:
    if content.startswith(b"\x1f\x8b") and not packed:
        return _tables(archives.gunzipped(content), options, notes, packed=True)
    if content.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        archive = archives.open_zip(content)
        if workbooks.is_workbook(archive):
            workbooks.require_small_sheets(archive)
            return workbooks.tables_in_workbook(content, options), None
        if not packed:
            member, *others = archives.data_members(archive)
            rest = f" To read another ({listed(others)}), unpack it first." if others else ""
            tell = notes.caution if others else notes.tell
            tell(f"{quoted(member)} was read from the zip file.{rest}")
            return _tables(archives.unzipped(archive, member), options, notes, packed=True)
    if content.startswith(_OLD_EXCEL):
        return workbooks.tables_in_workbook(content, options), None
    if content.startswith(netcdf.SIGNATURES):
        return [Candidate.of(netcdf.table_in_netcdf(content))], None
    text, encoding = decode(content, options.encoding, notes)
    if json_tables.is_json(text):
        return json_tables.tables_in_json(text), encoding
    fixed = ghcn.tables_in_ghcn(text) or tucson.tables_in_tucson(text)
    found = fixed or [ghcn.with_archive_units(text, one) for one in tables_in_text(text, options)]
    return found, encoding


def _choose(candidates: list[Candidate], names: list[str], options: ReadOptions) -> int:
    """The table asked for, or else the first that is dated and is more than a few rows."""
    if options.table:
        return position_among(names, options.table, "table", "table")
    sizes = [one.rows for one in candidates if one.dated or one.rows >= _ROWS_OF_A_REAL_TABLE]
    enough = min(_ROWS_OF_A_REAL_TABLE, max(sizes or [one.rows for one in candidates]) / 2)
    ranks = [(one.rows < enough, not one.dated) for one in candidates]
    return ranks.index(min(ranks))


def _lines_skipped(candidate: Candidate, reading: Reading) -> int:
    understood = reading.understood
    rows = (
        len(understood.headings) - 1
        if understood.layout == "periods_across"
        else understood.rows_read
    )
    return max(candidate.lines - rows - understood.header_rows, 0)


def _summary(understood: Understood) -> str:
    spacing = understood.frequency.adjective if understood.frequency else "irregular"
    kind = "Events" if understood.layout == "events" else f"{spacing.capitalize()} data"
    parts = [f"{kind} from {understood.span[0]} to {understood.span[1]}"]
    if understood.units:
        parts.append(f"in {understood.units}")
    if understood.time_column:
        parts.append(f"dated by {quoted(understood.time_column)}")
    skipped = understood.lines_skipped
    return ", ".join(parts) + (f"; {counted(skipped, 'line')} skipped." if skipped else ".")
