"""From a step's spec to the function that does it."""

from collections.abc import Callable
from typing import assert_never

from analytics.errors import InputError
from analytics.periods import Frequency
from analytics.preparation import align, window
from analytics.series import Series
from analytics.steps import means, seasons, transforms
from analytics.steps.exclude import exclude
from analytics.steps.filter import Filtered, choose_lags, filter_modes
from trendbreak.specs import steps
from trendbreak.specs.series import SeriesSpec


def apply_step(series: Series, step: steps.PlainStep) -> Series:
    match step:
        case steps.AnnualMean():
            return means.calendar_mean(series, Frequency.ANNUAL, step.max_missing)
        case steps.QuarterlyMean():
            return means.calendar_mean(series, Frequency.QUARTERLY, step.max_missing)
        case steps.MonthlyMean():
            return means.calendar_mean(series, Frequency.MONTHLY)
        case steps.BlockMean():
            return means.block_mean(series, step.years)
        case steps.AnnualSum():
            return means.by_calendar(series, Frequency.ANNUAL, "sum", step.max_missing)
        case steps.AnnualMax():
            return means.by_calendar(series, Frequency.ANNUAL, "maximum", step.max_missing)
        case steps.AnnualMin():
            return means.by_calendar(series, Frequency.ANNUAL, "minimum", step.max_missing)
        case steps.SeasonalSum():
            return means.by_season(series, step.calendar_months, "sum", step.max_missing)
        case steps.Exclude():
            return exclude(series, step.periods)
        case steps.SeasonalMean():
            return means.seasonal_mean(series, step.calendar_months, step.max_missing)
        case steps.Anomaly():
            return seasons.anomaly(series, step.start, step.end)
        case steps.Deseasonalize():
            return seasons.deseasonalize(series)
        case steps.Log():
            return transforms.log(series)
        case steps.Difference():
            return transforms.difference(series, step.lag)
        case steps.Scale():
            return transforms.scale(series, step.factor, step.offset, step.units)
        case steps.Interpolate():
            return transforms.interpolate(series, step.max_gap, step.seasonal)
        case steps.Window():
            return _windowed(series, step)
    assert_never(step)


def apply_filter(
    series: Series, step: steps.Filter, load: Callable[[SeriesSpec], Series]
) -> Filtered:
    modes = [load(mode) for mode in step.modes]
    if not isinstance(step.lags, str):
        return filter_modes(series, modes, step.fixed_lags, step.trend)
    group = [load(one) for one in step.lags_from or []] or [series]
    align([series, *group])  # a lag is a count of periods, so the frequencies must agree
    lags = choose_lags(group, modes, step.max_lag, step.trend, step.lags)
    return filter_modes(series, modes, lags, step.trend)


def _windowed(series: Series, step: steps.Window) -> Series:
    try:
        return window(series.without_missing_ends(), step.start, step.end)
    except InputError as error:
        error.change = None  # it speaks of an analysis's own start and end
        raise
