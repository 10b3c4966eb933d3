"""From a spec to a regression that can be fitted, or to the reason why it cannot."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from analytics.errors import InputError
from analytics.mean_variance.evidence import Shapes, log_odds_of_trend
from analytics.mean_variance.fit import Fit
from analytics.mean_variance.limits import MOST_CHANGING
from analytics.mean_variance.regression import Counts, Regression, Term, regimes, regression_of
from analytics.mean_variance.search import least_regime
from analytics.mean_variance.segments import EXACT_FIT, first_collinear, sums_of_squares
from analytics.observations import Observations
from analytics.preparation import require_length
from analytics.series import Series
from analytics.trimming import most_breaks, require_room, shortest_regime
from trendbreak.analyses.mean_variance.spec import MeanVarianceSpec
from trendbreak.specs.mistakes import suggestion

TREND = "Trend"
_SPARE_OBSERVATIONS = 7
_WIDE_BANDWIDTH = 0.15
_SYNONYMS = {"const": "constant", "intercept": "constant", "mean": "constant"}


@dataclass(frozen=True)
class Model:
    """`most` holds the given counts, and for "auto" the most that are tried."""

    series: Series
    regression: Regression
    shortest: int
    most: Counts
    trend: bool = False
    seasonal: bool = False

    @cached_property
    def observations(self) -> Observations:
        """Those of the regression. All weigh the same, whatever errors are stated."""
        whole = replace(Observations.of(self.series, seasonal=self.seasonal), errors=None)
        return whole.keeping(slice(len(self.series) - len(self.regression), None))

    @cached_property
    def shapes(self) -> Shapes:
        return Shapes(self.observations, self.regression, self.shortest)

    def date(self, t: int) -> str:
        """The period of the regression's observation t, which the lags come before."""
        return self.series.date(t + len(self.series) - len(self.regression))

    def span(self, start: int, end: int) -> str:
        return f"from {self.date(start + 1)} to {self.date(end)}"


def model_of(
    spec: MeanVarianceSpec, series: Series, regressors: list[Series], *, seasonal: bool = False
) -> Model:
    """`seasonal` says that a seasonal cycle was taken out of the series."""
    model = _model(spec, series, regressors, trend=spec.trend is True, seasonal=seasonal)
    if spec.trend == "auto":
        sloping, odds = trending_rival(spec, model, regressors)
        model = sloping if odds > 0 else model
    _require_changing_terms(model)
    _require_noise(model)
    return model


def trending_rival(
    spec: MeanVarianceSpec, flat: Model, regressors: list[Series]
) -> tuple[Model, float]:
    """The same model with a trend, and the log odds in its favour: −∞ if it has no room for one."""
    try:
        sloping = _model(spec, flat.series, regressors, trend=True, seasonal=flat.seasonal)
        _require_changing_terms(sloping)
    except InputError:
        return flat, -math.inf
    return sloping, log_odds_of_trend(flat.shapes, sloping.shapes)


def _model(
    spec: MeanVarianceSpec, series: Series, regressors: list[Series], *, trend: bool, seasonal: bool
) -> Model:
    terms = 1 + spec.ar + trend + len(regressors)
    what = "A regression on a constant" if terms == 1 else f"A regression with {terms} terms"
    least_length = spec.ar + terms + _SPARE_OBSERVATIONS
    require_length(series, least_length, what, "ar" if spec.ar else "series")
    regression = _regression(spec, series, regressors, trend)
    may_shift = _asked(spec.variance_breaks, spec.max_variance_breaks) > 0
    least = least_regime(regression, variance_breaks=may_shift)
    length = len(regression)
    shortest = shortest_regime(length, spec.trim, least)

    def most(field: str) -> int:
        if (given := getattr(spec, field)) == "auto":
            return min(getattr(spec, f"max_{field}"), most_breaks(length, shortest))
        require_room(given, length, spec.trim, least, field)
        return given

    counts = Counts(most("coefficient_breaks"), most("variance_breaks"))
    if not regression.changing and spec.coefficient_breaks == "auto":
        counts = Counts(0, counts.n)
    model = Model(series, regression, shortest, counts, trend, seasonal)
    _require_independent_terms(model, 0, length, len(regression.terms))
    return model


def bootstrap_reason(spec: MeanVarianceSpec, regression: Regression) -> str | None:
    """Why the limit theory does not cover this regression, as a clause; None if it does."""
    if spec.trend and any(term.name == TREND for term in regression.terms):
        return "the regression has a trend"
    if term := regression.trending_term():
        return f"“{term.name}” trends"
    smoothing = spec.smoothing
    if (smoothing.b or (smoothing.lags or 0) / len(regression)) >= _WIDE_BANDWIDTH:
        return "the bandwidth is a large share of the sample"
    return None


def require_identified(model: Model, fit: Fit) -> None:
    """Every regime must tell its changing coefficients apart."""
    for start, end in regimes(fit.partition.coefficient, len(model.regression)):
        _require_independent_terms(model, start, end, model.regression.changing)
    if first_collinear(fit.design) is not None:
        raise InputError(
            "A fixed regressor steps just where the coefficients break, so the two are collinear. "
            "Remove that regressor, or ask for fewer coefficient breaks.",
            "regressors",
        )


def require_residuals(model: Model, fit: Fit) -> None:
    if np.sum(fit.residuals**2) <= EXACT_FIT * len(fit.residuals):
        dates = ", ".join(model.date(date) for date in fit.partition.coefficient)
        raise InputError(
            f"With breaks in {dates} the regression fits “{model.series.name}” exactly. Its "
            "residuals have zero variance, so there is nothing to test. Use a series with noise.",
            "series",
        )


def _asked(count: int | str, most: int) -> int:
    return count if isinstance(count, int) else most


def _regression(
    spec: MeanVarianceSpec, series: Series, regressors: list[Series], trend: bool
) -> Regression:
    fixed = _fixed_terms(spec, regressors)
    decades = np.arange(1, len(series) + 1) / series.periods_per_decade
    others = [Term(TREND, decades, "trend" not in fixed)] if trend else []
    others += [
        Term(one.name, one.values, f"regressors.{index}" not in fixed)
        for index, one in enumerate(regressors)
    ]
    return regression_of(
        series.values,
        spec.ar,
        others,
        constant_changes="constant" not in fixed,
        ar_changes="ar" not in fixed,
    )


def _fixed_terms(spec: MeanVarianceSpec, regressors: list[Series]) -> set[str]:
    paths = [f"regressors.{index}" for index in range(len(regressors))]
    known = {one.name.lower(): [path] for one, path in zip(regressors, paths, strict=True)}
    known |= {key: [path] for index, path in enumerate(paths) for key in (path, str(index))}
    known |= {term: [term] for term in ("constant", "ar", "trend")} | {"regressors": paths}
    fixed = set()
    for given in spec.fixed:
        name = str(given).lower()
        name = name if name in known else _SYNONYMS.get(name, name)
        if name not in known:
            offered = ["constant", "ar", "trend", "regressors", *paths]
            raise InputError(
                f"“{given!s:.40}” is not a term of the regression, so it cannot be fixed. "
                f"{suggestion(name, offered)}",
                "fixed",
            )
        fixed.update(known[name])
    return fixed


def _require_changing_terms(model: Model) -> None:
    changing = model.regression.changing
    if model.most.m and not changing:
        raise InputError(
            "Every coefficient is fixed, so none can break. Let one change, or ask for 0 "
            "coefficient breaks.",
            "fixed",
        )
    if model.most.m and changing > MOST_CHANGING:
        raise InputError(
            f"{changing} coefficients would change at each break, and the tests allow at most "
            f"{MOST_CHANGING}. Fix some of them, such as the autoregressive terms, or use fewer.",
            "fixed",
        )


def _require_independent_terms(model: Model, start: int, end: int, count: int) -> None:
    regression = model.regression
    index = first_collinear(regression.columns[start:end, :count])
    if index is None:
        return
    term = regression.terms[index]
    if term.is_constant:  # it follows the terms that change only when it is fixed
        raise InputError(
            "The fixed constant is collinear with a changing term that barely varies beside its "
            "own level. Let the constant change, or subtract the level from that series.",
            "fixed",
        )
    whole = end - start == len(regression)
    way_out = "Lower the autoregressive order" if term.lag else "Remove one of them"
    raise InputError(
        f"The regressors are collinear {model.span(start, end)}: “{term.name}” is constant there, "
        f"or a combination of the other terms. {way_out}"
        + ("." if whole else ", or fix its coefficient."),
        "ar" if term.lag else "regressors",
    )


def _require_noise(model: Model) -> None:
    """A variance regime that can be fitted exactly has an infinite likelihood."""
    length = len(model.regression)
    size = model.shortest if model.most.n else length
    starts = np.arange(length - size + 1)
    exact = sums_of_squares(model.regression.moments, starts, starts + size) <= EXACT_FIT * length
    if not exact.any():
        return
    start = int(exact.argmax())
    end = start + int(np.append(exact[start:], False).argmin()) + size - 1
    is_flat = np.ptp(model.regression.y[start:end]) == 0
    fault = "has identical values" if is_flat else "is fitted exactly, within rounding,"
    way_out = (
        "Use a series with noise, or remove the term that reproduces it."
        if end - start == length
        else "Choose a sample without that stretch, trim by more than its length, or ask for 0 "
        "variance breaks."
    )
    raise InputError(
        f"“{model.series.name}” {fault} {model.span(start, end)}. With zero variance there, the "
        f"likelihood is infinite. {way_out}",
        "series",
        change=None if end - start == length else {"variance_breaks": 0},
    )
