"""The steps that mend a series whose own parts differ in frequency."""

from analytics.periods import Frequency
from trendbreak.sources.load import load_series
from trendbreak.specs.series import SeriesSpec
from trendbreak.specs.steps import AnnualMean, Filter, QuarterlyMean, Step


def with_matching_parts(spec: SeriesSpec) -> SeriesSpec:
    """Average whatever is finer than a series it is summed with or filtered of, at any depth."""
    for key in ("mean_of", "sum_of"):
        if members := [with_matching_parts(one) for one in getattr(spec, key) or []]:
            coarsest = min(load_series(one).frequency for one in members)
            spec = spec.model_copy(update={key: [_averaged(one, coarsest) for one in members]})
    done = spec.model_copy(update={"steps": None})
    for step in spec.steps or []:
        if isinstance(step, Filter):
            modes = [with_matching_parts(one) for one in step.modes]
            group = [with_matching_parts(one) for one in step.lags_from or []]
            coarsest = min(load_series(one).frequency for one in (done, *modes, *group))
            group = [_averaged(one, coarsest) for one in group]
            done = _averaged(done, coarsest)
            step = step.model_copy(update={"modes": modes, "lags_from": group or step.lags_from})
        done = _followed_by(done, step)
    return done if spec.steps else spec


def _averaged(spec: SeriesSpec, frequency: Frequency) -> SeriesSpec:
    if load_series(spec).frequency == frequency:
        return spec
    if frequency is Frequency.ANNUAL:
        return _followed_by(spec, AnnualMean(step="annual_mean"))
    return _followed_by(spec, QuarterlyMean(step="quarterly_mean"))


def _followed_by(spec: SeriesSpec, step: Step) -> SeriesSpec:
    return spec.model_copy(update={"steps": [*(spec.steps or []), step]})
