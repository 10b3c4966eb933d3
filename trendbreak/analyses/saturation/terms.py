"""The regression that a spec asks for, checked against the sample."""

from dataclasses import replace

from analytics.errors import InputError
from analytics.preparation import require_length
from analytics.saturation.automatic import Searched, TermChoice
from analytics.saturation.regression import Terms
from analytics.saturation.search import Strategy
from analytics.saturation.shapes import CoefficientBreak, Shape
from analytics.saturation.significance import ModelFullError
from analytics.series import Series
from trendbreak.analyses.saturation.shapes import break_function
from trendbreak.analyses.saturation.spec import SaturationSpec
from trendbreak.presentation import words

LOOSEST_ALPHA = 0.2


def terms_of(spec: SaturationSpec, series: Series, regressors: list[Series]) -> Terms:
    """The least that every model keeps. What the spec leaves to the data is added later."""
    if spec.alpha > LOOSEST_ALPHA:
        raise InputError(
            f"α = {spec.alpha:g} is so loose that the model fills up with indicators that only "
            f"describe the noise. Choose an α of at most {LOOSEST_ALPHA:g}; 0.01 is usual.",
            "alpha",
            change={"alpha": 0.01},
        )
    others = [one.values for one in regressors]
    terms = Terms(_shapes(spec), spec.least_lags, spec.trend is True, others)
    if len(series) < terms.least_length and terms.ar:
        what = f"A search with {words.plural(terms.ar, 'autoregressive term')}"
        require_length(series, terms.least_length, what, "ar")
    require_length(series, terms.least_length, "This search", "series")
    return terms


def search_with(spec: SaturationSpec, choice: TermChoice) -> Searched:
    strategy = Strategy(spec.search, spec.alpha, spec.penalty, spec.diagnostics)
    try:
        return choice.search(strategy, spec.level)
    except ModelFullError as error:
        if not (choice.lags and choice.trend):
            raise
        raise InputError(
            f"At α = {spec.alpha:g} the model fills up: even with lags and a trend chosen from the "
            "data, the search wants an event at too many dates. The series may be a smooth curve, "
            "which the trend analysis describes. If not, choose a smaller α.",
            "alpha",
        ) from error


def _shapes(spec: SaturationSpec) -> list[Shape | CoefficientBreak]:
    shapes: list[Shape | CoefficientBreak] = []
    for index, given in enumerate(spec.shapes):
        shape, field = break_function(given, spec.cooling_only), f"shapes.{index}"
        if given in spec.shapes[:index]:
            raise InputError(f"The shape “{shape.name}” is given twice. Remove one.", field)
        if isinstance(shape, CoefficientBreak):
            _require_term(spec, shape, field)
        while shape.name in [other.name for other in shapes]:
            shape = replace(shape, name=f"{shape.name}_{index + 1}")
        shapes.append(shape)
    return shapes


def _require_term(spec: SaturationSpec, shape: CoefficientBreak, field: str) -> None:
    if shape.of_lag and shape.index >= spec.least_lags:
        raise InputError(
            f"A break in lag {shape.index + 1} needs that lag in the model. Set the "
            f"autoregressive terms to at least {shape.index + 1}.",
            field,
            change={"ar": "auto"},
        )
    if not shape.of_lag and shape.index >= len(spec.regressors):
        raise InputError(
            f"This shape breaks the coefficient of the regressor at index {shape.index} (counting "
            f"from 0), and the model has {words.plural(len(spec.regressors), 'regressor')}. Add "
            "that regressor, or choose another shape.",
            field,
        )
