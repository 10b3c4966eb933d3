"""Which columns of a table hold its time."""

import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analytics.arrays import Floats
from trendbreak.sources.readers.decimals import plain_decimals
from trendbreak.sources.readers.spellings import MINUSES, is_number, parse_date, share_of_day
from trendbreak.sources.readers.table import Table, spread
from trendbreak.sources.readers.times.stamps import whole_between
from trendbreak.sources.readers.vocabulary import SEASONS, Role, month_number, time_role, words_of
from trendbreak.specs.reading import ReadOptions

_COLUMNS_SEARCHED = 60
_ROWS_JUDGED = 2000
PART_RANGES: dict[Role, int] = {
    "month": 12,
    "quarter": 4,
    "day": 31,
    "day_of_year": 366,
    "hour": 24,
    "minute": 59,
}
_MARKED = re.compile(r"[.,'’ \u00a0\u202f]")
_GROUPED = re.compile(rf"-?(?:0|[1-9][0-9]{{0,2}}(?:{_MARKED.pattern}[0-9]{{3}})*)")
_COUNTER_WORDS = {"", "index", "id", "no", "n", "nr", "row", "obs", "t", "x", "rownames", "time"}


@dataclass(frozen=True)
class TimeColumns:
    """`main` holds years or whole dates, and `parts` refine years, and a `clock` dates."""

    main: int
    parts: dict[Role, int]
    as_text: bool = False
    clock: int | None = None

    @property
    def used(self) -> list[int]:
        return sorted(
            {self.main, *self.parts.values(), self.main if self.clock is None else self.clock}
        )


def number_in(cell: str) -> float:
    """A part of time as a number: 7, “Jul”, “M07”, “Q3” or “1990,5”. NaN if it is none."""
    try:
        return float(cell)
    except ValueError:
        text = cell[:40].translate(MINUSES).replace(",", ".").lower()
    if named := month_number(text) or SEASONS.get(text):
        return named
    try:
        return float(text[1:] if text[:1] in ("q", "m", "t") else text)
    except ValueError:
        date = parse_date(cell)
        return date.year if date and date.month is None else np.nan


def numbers_in(table: Table, column: int, rows: int | None = None) -> Floats:
    if (years := _grouped_years(table, column)) is not None:
        return years[:rows]
    cells = table.column(column)[:rows]
    if (plain := plain_decimals(cells)) is not None:
        return plain
    try:
        with np.errstate(over="ignore"):
            values = cells.astype(float)
    except ValueError:
        values = np.fromiter(map(number_in, cells), float, len(cells))
    return np.where(np.abs(values) < 9e18, values, np.nan)


def _grouped_years(table: Table, column: int) -> Floats | None:
    """Years or ages that a spreadsheet wrote with thousands marks: 990, then 1,010 or 1.010."""
    cells, heading = table.column(column), table.headings[column]
    if not all(map(_GROUPED.fullmatch, spread(cells))) or not any(
        map(_MARKED.search, spread(cells))
    ):
        return None
    if not all(map(_GROUPED.fullmatch, cells)):
        return None
    years = np.array([float(re.sub(r"[^\d-]", "", cell)) for cell in cells])
    steps = np.diff(years)
    if time_role(heading) != "age":
        yearly = steps.any() and np.mean(np.abs(steps) <= 1) >= 0.9
        if yearly and whole_between(years, 100, 2999).all():
            return years
    # Thousands of years may well have three decimals, but then 990 does not come before 1.010.
    in_order = max(np.mean(steps >= 0), np.mean(steps <= 0)) > 0.95 if steps.size else False
    small = years[np.abs(years) < 1000]
    passes = small.size > 0 and small.max() > 100
    in_years = time_role(heading) in ("age", "year") and re.search(
        r"\b(?:yr|year)s?\b", heading, re.I
    )
    sure = passes or (
        in_years
        and not re.search(r"\bk|thous|mill|10", heading)
        and "." not in cells[-1] + cells[0]
    )
    return years if in_order and sure and time_role(heading) else None


class TimeSearch:
    def __init__(self, table: Table, options: ReadOptions) -> None:
        self.table = table
        self.options = options
        self.searched = range(min(table.width, _COLUMNS_SEARCHED))

    @cached_property
    def roles(self) -> list[Role | None]:
        headings = self.table.headings
        roles = [time_role(heading) for heading in headings]
        for at in self.searched:
            if roles[at] == "year" and self._sums_up_the_year(at):
                roles[at] = None
            initials = [heading.lower() for heading in headings[at : at + 3]]
            if initials[:2] == ["y", "m"] and whole_between(self._head(at), 1000, 2600).all():
                parts: list[Role | None] = ["year", "month", "day"]
                count = 3 if initials[2:] == ["d"] else 2
                roles[at : at + count] = parts[:count]
        return roles

    def _sums_up_the_year(self, column: int) -> bool:
        """After the twelve months, “Year” may head their mean or their total."""
        months = set(map(month_number, self.table.headings[:column])) - {None}
        if len(months) < 12:
            return False
        values = self._head(column)
        values = values[~np.isnan(values)]
        steps = np.abs(np.diff(values))
        return bool((values % 1).any() or (steps.size and np.median(steps) > 1))

    def find(self) -> TimeColumns | None:
        if self.options.time_kind == "none":
            return None
        main = self._main_column()
        if main is None:
            return None
        if self.holds_dates(main):
            return TimeColumns(main, {}, as_text=True, clock=self._clock(main))
        alone = self.options.time_kind not in (None, "year_month", "year_quarter", "date")
        parts = {} if alone else self._parts(main)
        packed = not parts and bool(whole_between(self._head(main), 10**7, 3 * 10**7).all())
        return TimeColumns(main, parts, clock=self._clock(main) if packed else None)

    def _clock(self, date: int) -> int | None:
        dates = self.table.column(date)[:_ROWS_JUDGED]
        if len(dates) < 3 or np.mean(dates[1:] == dates[:-1]) < 0.4:
            return None
        for at in self.searched:
            cells = spread(self.table.column(at)[:_ROWS_JUDGED], 47)
            named = self.roles[at] == "hour" or all(":" in cell for cell in cells)
            varied = at != date and named and len(set(cells)) > 1
            if varied and not np.isnan([share_of_day(cell) for cell in cells]).any():
                return at
        return None

    def holds_dates(self, column: int) -> bool:
        cells = spread(self.table.column(column), 20)
        dates = [(cell, parse_date(cell)) for cell in cells]
        if cells and all(date and date.month for _, date in dates):
            # 03.1990 is a month if the heading says so, or if the years barely move.
            years = [date.year for _, date in dates if date]
            if self.roles[column] or (len(cells) > 5 and np.abs(np.diff(years)).max() <= 1):
                return True
        written = [
            date and date.month and (not is_number(cell) or cell.count(".") == 2)
            for cell, date in dates
        ]
        return 2 * sum(map(bool, written)) > len(cells)

    def is_counter(self, column: int) -> bool:
        """Row numbers, such as R and pandas write."""
        heading = "".join(words_of(self.table.headings[column]))
        if heading not in _COUNTER_WORDS and not heading.startswith("unnamed"):
            return False
        values = self._head(column)
        return len(values) > 1 and values[0] in (0, 1) and bool(np.all(np.diff(values) == 1))

    def runs_like_years(self, column: int) -> bool:
        values = self._head(column)
        values = values[~np.isnan(values)]
        in_range = len(values) > 2 and whole_between(values, 1000, 2600).all()
        return bool(in_range and np.all(np.abs(np.diff(values)) == 1))

    def _head(self, column: int) -> Floats:
        return numbers_in(self.table, column, _ROWS_JUDGED)

    def _main_column(self) -> int | None:
        if self.options.time_column is not None:
            return self.table.position(self.options.time_column, "time_column")
        dated = [at for at in self.searched if self.holds_dates(at) and self._varies(at)]
        for at in dated:
            if self.roles[at]:
                return at
        named = [at for at in self.searched if self.roles[at] and self._is_filled(at)]
        # A gas is younger than the ice around it, and a table that has its age is about the gas.
        named.sort(key=lambda at: not re.search(r"gas|air", self.table.headings[at], re.I))
        for role in ("year", "date", "age"):
            for at in named:
                if self.roles[at] == role and not self.is_counter(at):
                    return at
        if dated:
            return dated[0]
        if self.table.width == 1 and self.options.start is not None:
            return None
        numeric = [at for at in self.searched if self._is_filled(at)]
        if self.options.time_kind is not None:
            return numeric[0] if numeric else None
        candidates = [
            at for at in numeric if not (self.is_counter(at) or self.table.cells[0, at].isalpha())
        ]
        if (
            len(candidates) > 2
            and not self._varies(candidates[0])
            and self._looks_like_time(candidates[1], strictly=True)
        ):
            return candidates[1]  # the first is a station's number
        for at in candidates[:1]:
            if self._looks_like_time(at) and not self._is_a_code(at):
                return at
        later = (at for at in candidates[1:] if self._looks_like_time(at, strictly=True))
        return next(later, None)

    def _is_a_code(self, column: int) -> bool:
        """A few values that come and go, such as 0 and 999 for two instruments."""
        values = self._head(column)
        distinct = np.unique(values[~np.isnan(values)])
        few = 1 < len(distinct) <= min(5, len(values) / 10)
        return (
            bool(few and np.ptp(distinct) > 100) and not whole_between(distinct, 1000, 2600).all()
        )

    def _varies(self, column: int) -> bool:
        return len(self.table) == 1 or len(set(spread(self.table.column(column)))) > 1

    def _is_filled(self, column: int) -> bool:
        values, cells = self._head(column), self.table.column(column)[:_ROWS_JUDGED]
        return 2 * np.isfinite(values).sum() > np.sum(cells != "")

    def _looks_like_time(self, column: int, *, strictly: bool = False) -> bool:
        """A column that is not named as time is time only if it moves like it."""
        values = self._head(column)
        values = values[~np.isnan(values)]
        distinct = np.unique(values)
        years = bool(whole_between(values, 500, 2600).all())
        if len(distinct) < 2:
            return years and self.table.width > 1 and not strictly
        steps, moves = np.diff(distinct), np.diff(values)
        usual = np.median(steps)
        steady = np.mean(np.abs(steps - usual) <= 0.15 * usual) > 0.6
        ordered = max(np.mean(moves >= 0), np.mean(moves <= 0)) > 0.8
        modern = np.mean((values > 1000) & (values < 2600)) > 0.9
        whole = np.all(values == np.floor(values))
        if whole and ordered and np.all((values > 100_000) & (values % 100 <= 31)):
            return True
        if strictly or self.options.start is not None:
            return bool(steady and ordered and modern and usual <= 1)
        if self.table.headings[column] or self.table.width == 1:
            return bool(ordered and (years or (modern and steady)))
        spaced_like_time = steady and (usual == 1 or np.abs(values).max() > 500)
        return bool(
            years or (ordered and (modern or spaced_like_time or (whole and distinct[0] > 9999)))
        )

    def _parts(self, year: int) -> dict[Role, int]:
        years = self._head(year)
        if not whole_between(years[~np.isnan(years)], -99_999, 9999).all():
            return {}
        insisted = self.options.time_kind is not None
        repeats = insisted or len(np.unique(years)) < len(years) or bool(np.isnan(years).any())
        parts: dict[Role, int] = {}
        for at in self.searched:
            role = self.roles[at]
            if role is None or role not in PART_RANGES or at == year:
                continue
            values = self._head(at)
            fits = np.mean(whole_between(values, 0, PART_RANGES[role])) > 0.5
            # With one row a year, a month that varies is a measurement: that of a peak, say.
            if fits and (repeats or len(years) == 2 or np.all(values == values[0])):
                parts.setdefault(role, at)
        if self.options.time_kind == "year_quarter" and "month" in parts:
            parts["quarter"] = parts.pop("month")
        mostly = insisted or len(np.unique(years)) < 0.7 * len(years)
        if (mostly or np.isnan(years).any()) and not parts.keys() & {
            "month",
            "quarter",
            "day_of_year",
        }:
            parts |= self._unnamed_part(year)
        dated = parts.keys() & {"month", "quarter", "day_of_year"}
        return self._with_unnamed_day(parts) if dated else {}

    def _unnamed_part(self, year: int) -> dict[Role, int]:
        for at in (year + 1, year - 1, year - 2):
            if not 0 <= at < self.table.width or (self.table.width == 2 and at > year):
                continue
            values = self._head(at)
            if np.mean(whole_between(values, 1, 12)) < 0.9:
                continue
            cell = self.table.cells[0, at].lower()
            steps = np.abs(np.diff(values))
            quarters = values.max() == 4 and 3 in steps and not cell[:1].isalpha()
            kind = self.options.time_kind
            if kind == "year_quarter" or (kind is None and (quarters or cell[:1] in ("q", "t"))):
                return {"quarter": at}
            if kind or np.isin(steps, (0, 1, 3, 9, 11)).sum() > 0.8 * len(steps):
                return {"month": at}
        return {}

    def _with_unnamed_day(self, parts: dict[Role, int]) -> dict[Role, int]:
        if "month" not in parts or "day" in parts or len(self.table) < 3:
            return parts
        if np.mean(np.diff(self._head(parts["month"])) == 0) < 0.5:
            return parts
        for at in (parts["month"] + 1, parts["month"] - 1):
            if 0 <= at < self.table.width:
                days = self._head(at)
                counting = np.isin(np.abs(np.diff(days)), (1, 2, 7)).mean() > 0.6
                if counting and whole_between(days, 1, 31).all():
                    return parts | {"day": at}
        return parts
