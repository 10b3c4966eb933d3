"""Controls that choose a file's column, and the column of its errors."""

from typing import Any

from analytics.errors import InputError
from pages.parts.controls import Choice
from pages.parts.form import Item
from pages.parts.site import SpecDict
from trendbreak.sources.readers import Reading
from trendbreak.specs.paths import with_value


def column_picker(series: SpecDict, path: str, reading: Reading | None) -> list[Item]:
    """`reading` is None if the series has no file, or if its file was refused."""
    if reading is None or reading.events:
        return []
    return [_column(series, path, reading), _errors(series, path, reading)]


def _column(series: SpecDict, path: str, reading: Reading) -> Item:
    names = [*reading.columns, *reading.refused]
    if len(names) < 2 and "column" not in series:
        return None

    def write(spec: SpecDict, column: Any) -> SpecDict:
        return with_value(with_value(spec, f"{path}.column", column), f"{path}.error_column", None)

    usual = "The usual one" if "stand_in" in series else f"{reading.main} (the main series)"
    chosen = series.get("column")
    return Choice(
        f"{path}.column",
        "Column",
        "This file holds several series.",
        options=[(None, usual), *((name, name) for name in names)],
        read=lambda _: reading.former_names.get(chosen or "", chosen),
        write=write,
    )


def _errors(series: SpecDict, path: str, reading: Reading) -> Item:
    try:
        offered = reading.error_columns(series.get("column"))
    except InputError:  # loading the series says what is wrong with its column
        offered = {}
    if chosen := series.get("error_column"):
        offered.setdefault(chosen, chosen)
    if not offered:
        return None
    return Choice(
        f"{path}.error_column",
        "Stated errors",
        "The file gives uncertainties. With them, surer values weigh more in a trend.",
        options=[(None, "Not used"), *offered.items()],
    )
