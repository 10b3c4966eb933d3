"""The filter of Kim, Oka, Estrada and Perron (2017, section 6.2): regress out modes of variability.

    y(t) = a + [b t] + Σ c(m, l) x_m(t − l) + u(t)

The filtered series is y less the modes' part. That part is centred, so the level is kept.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from analytics.arrays import Floats, standardise
from analytics.errors import InputError
from analytics.preparation import align
from analytics.series import Series
from analytics.steps.checks import joined, listed, require_no_infinity
from analytics.steps.lag_choice import Search, best_columns, require_searchable
from analytics.steps.means import calendar_mean

Lags = tuple[tuple[int, ...], ...]

_SPARE_OBSERVATIONS = 5


@dataclass(frozen=True)
class ModeEffect:
    """What was removed for one mode: a coefficient for each of its lags, and their joint part."""

    name: str
    lags: tuple[int, ...]
    coefficients: tuple[float, ...]
    removed: Series


@dataclass(frozen=True)
class Filtered:
    """`before` = `after` + `removed`, over the span for which every lagged mode exists."""

    before: Series
    after: Series
    removed: Series
    effects: tuple[ModeEffect, ...]

    @property
    def lags(self) -> Lags:
        return tuple(effect.lags for effect in self.effects)


def choose_lags(
    group: Sequence[Series],
    modes: Sequence[Series],
    max_lag: int = 3,
    trend: bool = False,
    search: Search = "bic",
) -> Lags:
    """One choice of lags for a group of series. Every candidate is fitted on the same periods."""
    each = max_lag + 1
    require_searchable(len(modes), each, search)
    group = align(group)
    modes = _at_frequency_of(group[0], modes, max_lag)
    candidates = _lagged(group[0], modes, [range(each)] * len(modes))
    most = len(modes) * (1 if search == "bic" else each)
    rows = _usable_rows(group, candidates, most + trend)
    targets = [one.values[rows] for one in group]
    chosen = best_columns(targets, candidates[rows], _fixed(rows, trend), len(modes), search)
    return tuple(
        tuple(column % each for column in chosen if column // each == mode)
        for mode in range(len(modes))
    )


def filter_modes(
    series: Series, modes: Sequence[Series], lags: Sequence[Sequence[int]], trend: bool = False
) -> Filtered:
    """Fit by least squares on every period available at these lags, and remove the modes' part."""
    series = series.without_missing_ends()
    modes = _at_frequency_of(series, modes, max(chain([0], *lags)))
    regressors = _lagged(series, modes, lags)
    rows = _usable_rows([series], regressors, regressors.shape[1] + trend)
    coefficients = _coefficients(series.values[rows], regressors[rows], _fixed(rows, trend))
    parts = (regressors - regressors[rows].mean(axis=0)) * coefficients
    owners = np.repeat(np.arange(len(modes)), [len(own) for own in lags])
    first, last = series.start.shifted(rows[0]), series.start.shifted(rows[-1])

    def as_series(values: Floats, name: str, errors: Floats | None = None) -> Series:
        return replace(series, values=values, name=name, errors=errors).between(first, last)

    effects = tuple(
        ModeEffect(
            mode.name,
            tuple(lags[index]),
            tuple(coefficients[owners == index].tolist()),
            as_series(parts[:, owners == index].sum(axis=1), mode.name),
        )
        for index, mode in enumerate(modes)
    )
    removed = parts.sum(axis=1)
    after = replace(
        as_series(series.values - removed, f"{series.name}, filtered", series.errors),
        source="; ".join(dict.fromkeys(one.source for one in (series, *modes))),
        notes=_notes(series, modes, effects, rows, trend),
    )
    return Filtered(series.between(first, last), after, as_series(removed, "Removed"), effects)


def _at_frequency_of(series: Series, modes: Sequence[Series], longest_lag: int) -> list[Series]:
    """Finer modes are averaged. For a coarser one, `align` names the step that the series needs."""
    if series.times is not None:
        raise InputError(
            f"“{series.name}” has irregular times, and the filter's lags need regular ones. Take "
            "monthly or annual means first."
        )
    matched = []
    for mode in modes:
        require_no_infinity(mode)
        finer = mode.times is not None or mode.frequency > series.frequency
        align([series, calendar_mean(mode, series.frequency) if finer else mode])
        if finer:  # cut first, so that notes speak only of periods that the filter reaches
            first = series.start.shifted(-longest_lag).first(mode.frequency)
            reached = mode.between(first, series.end.last(mode.frequency))
            mode = calendar_mean(reached, series.frequency)
        matched.append(mode)
    return matched


def _lagged(series: Series, modes: Sequence[Series], lags: Sequence[Sequence[int]]) -> Floats:
    """A column for each mode and lag, on the series' periods; NaN where the mode has no value."""
    wanted = [(mode, lag) for mode, own in zip(modes, lags, strict=True) for lag in own]
    columns = np.full((len(series), len(wanted)), np.nan)
    for index, (mode, lag) in enumerate(wanted):
        part = replace(mode, start=mode.start.shifted(lag)).between(series.start, series.end)
        offset = part.start.ordinal - series.start.ordinal
        columns[offset : offset + len(part), index] = part.values
    return columns


def _usable_rows(group: Sequence[Series], regressors: Floats, slopes: int) -> np.ndarray:
    for one in group:
        require_no_infinity(one)
    table = np.column_stack([regressors, *(one.values for one in group)])
    rows = np.flatnonzero(~np.isnan(table).any(axis=1))
    if len(rows) < (least := slopes + 1 + _SPARE_OBSERVATIONS):
        raise InputError(
            f"The filter needs {least} periods that “{group[0].name}” shares with its lagged "
            f"modes, and there are {len(rows)}. Use fewer modes, shorter lags or longer series."
        )
    return rows


def _fixed(rows: np.ndarray, trend: bool) -> Floats:
    """The constant, and the trend if there is one."""
    return np.vander(standardise(rows.astype(float)).values, 1 + trend)


def _coefficients(target: Floats, regressors: Floats, fixed: Floats) -> Floats:
    scaled = [standardise(column) for column in regressors.T]
    design = np.column_stack([fixed, *(one.values for one in scaled)])
    solution, _, rank, _ = np.linalg.lstsq(design, target - target.mean(), rcond=1e-9)
    if rank < design.shape[1]:
        raise InputError(
            "The filter cannot tell its modes apart: one is constant, or repeats the others or "
            "the trend. Remove that mode."
        )
    return solution[fixed.shape[1] :] / np.array([one.scale for one in scaled])


def _notes(
    series: Series,
    modes: Sequence[Series],
    effects: Sequence[ModeEffect],
    rows: np.ndarray,
    trend: bool,
) -> tuple[str, ...]:
    terms = [
        f"“{effect.name}” at lag{'s' * (len(effect.lags) > 1)} "
        + joined([str(lag) for lag in effect.lags])
        for effect in effects
        if effect.lags
    ]
    notes = [note for one in (series, *modes) for note in one.notes]
    if terms:
        notes.append(
            f"“{series.name}” was filtered of {joined(terms)}, fitted from "
            f"{series.date(rows[0] + 1)} to {series.date(rows[-1] + 1)}"
            f"{' beside a linear trend' if trend else ''}. Intervals and tests take the filter "
            "as known."
        )
    if unused := [f"“{effect.name}”" for effect in effects if not effect.lags]:
        notes.append(f"The filter of “{series.name}” kept no lag of {joined(unused)}.")
    inner = np.setdiff1d(np.arange(rows[0], rows[-1]), rows)
    if (lost := inner[~np.isnan(series.values[inner])]).size:
        notes.append(f"Gaps in the modes leave gaps in {listed(series.start, lost)}.")
    return tuple(dict.fromkeys(notes))
