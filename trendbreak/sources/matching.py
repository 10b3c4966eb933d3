"""The steps that mend a series whose own parts differ in frequency."""

from contextlib import suppress

from analytics.errors import InputError
from analytics.irregular import natural_frequency
from analytics.periods import Frequency
from analytics.preparation import align
from trendbreak.sources.load import load_series
from trendbreak.specs.series import SeriesSpec
from trendbreak.specs.steps import AnnualMean, Filter, MonthlyMean, QuarterlyMean, Step

_MEANS: dict[Frequency, Step] = {
    Frequency.ANNUAL: AnnualMean(step="annual_mean"),
    Frequency.QUARTERLY: QuarterlyMean(step="quarterly_mean"),
    Frequency.MONTHLY: MonthlyMean(step="monthly_mean"),
}


def with_matching_parts(spec: SeriesSpec) -> SeriesSpec:
    """Average whatever is finer than a series it is summed with or filtered of, at any depth."""
    for key in ("mean_of", "sum_of"):
        if members := [with_matching_parts(one) for one in getattr(spec, key) or []]:
            spec = spec.model_copy(update={key: members})
            with suppress(InputError):
                align([load_series(one) for one in members])
                continue
            coarsest = min(natural_frequency(load_series(one)) for one in members)
            spec = spec.model_copy(update={key: [_averaged(one, coarsest) for one in members]})
    done = spec.model_copy(update={"steps": None})
    for step in spec.steps or []:
        if isinstance(step, Filter):
            modes = [with_matching_parts(one) for one in step.modes]
            group = [with_matching_parts(one) for one in step.lags_from or []]
            coarsest = min(natural_frequency(load_series(one)) for one in (done, *modes, *group))
            group = [_averaged(one, coarsest) for one in group]
            done = _averaged(done, coarsest)
            step = step.model_copy(update={"modes": modes, "lags_from": group or step.lags_from})
        done = _followed_by(done, step)
    return done if spec.steps else spec


def _averaged(spec: SeriesSpec, frequency: Frequency) -> SeriesSpec:
    series = load_series(spec)
    if series.times is None and series.frequency == frequency:
        return spec
    return _followed_by(spec, _MEANS[frequency])


def _followed_by(spec: SeriesSpec, step: Step) -> SeriesSpec:
    return spec.model_copy(update={"steps": [*(spec.steps or []), step]})
