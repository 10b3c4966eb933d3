"""Where the `mean_variance` analysis is weak for the data at hand, and what would mend it."""

from collections.abc import Iterator
from typing import Any

from analytics.mean_variance.search import SHORT_REGIME
from analytics.mean_variance.testing import KINDS, Kind
from analytics.trimming import most_breaks, shortest_regime
from trendbreak.analyses.mean_variance.answer import JointAnswer
from trendbreak.presentation import words
from trendbreak.presentation.strays import stray_caution
from trendbreak.results import Advice, caution, note
from trendbreak.settings import settings
from trendbreak.sources.remedies import adding_step

_NOTABLE_AUTOCORRELATION = 0.3
_CLOSE_LOG_ODDS = -2.0
_USUAL_DRAWS = 999
_TRIMS = (0.05, 0.1, 0.15, 0.2, 0.25)
_COUNTS = {"coefficients": "coefficient_breaks", "variance": "variance_breaks"}


def advice(answer: JointAnswer) -> Iterator[Advice]:
    if answer.strays:
        yield _about_strays(answer)
    yield from _about_p_values(answer)
    yield from _about_persistence(answer)
    if not answer.is_slow:
        yield from _about_the_papers_tests(answer)
    for kind in KINDS:
        yield from _about_count(answer, kind)
        yield from _about_dates(answer, kind)
    if not answer.exhaustive:
        yield note(
            "The search was not exhaustive: there were too many ways to place these breaks. It "
            "started from several points, and other dates may fit slightly better."
        )


def cautions(answer: JointAnswer) -> Iterator[str]:
    return (one.text for one in advice(answer))


def _about_strays(answer: JointAnswer) -> Advice:
    effect = "That can hide a shift in the mean, or pass for a change in variance."
    return stray_caution(answer.spec, answer.model.series, answer.strays, effect, filled=True)


def _about_p_values(answer: JointAnswer) -> Iterator[Advice]:
    spec = answer.spec
    if any(test.p_value is None for test in answer.tests):
        text = "The tests need bootstrap draws for their p-values."
        yield note(text, "Run the tests", {"draws": _USUAL_DRAWS})
    elif answer.bootstrap_reason and not answer.is_slow:
        cause = f"The paper's limit theory does not apply, because {answer.bootstrap_reason}"
        if spec.p_values == "asymptotic":
            text = f"{cause}. Its p-values, which you asked for, may mislead."
            yield caution(text, "Use the bootstrap", {"p_values": "auto"})
        else:
            yield note(f"{cause}, so the p-values come from a bootstrap.")
    if any(map(answer.cannot_reject, answer.tests)):
        enough = min(max(_USUAL_DRAWS, round(2 / (1 - spec.level))), settings().max_draws)
        yield caution(
            f"With {words.plural(spec.draws, 'draw')} no test can reject at this level.",
            *_offer(enough > spec.draws, f"Use {enough:,} draws", {"draws": enough}),
        )


def _about_persistence(answer: JointAnswer) -> Iterator[Advice]:
    if answer.trend_log_odds > 0:
        yield caution(
            "The series has a trend that the regression lacks. A trend can pass for shifts in the "
            "mean, and for a change in variance.",
            "Allow for a trend",
            {"trend": True},
        )
    elif answer.trend_log_odds > _CLOSE_LOG_ODDS and answer.rejects("coefficients"):
        yield caution(
            "A trend describes the series nearly as well as shifts between levels do, so the "
            "change may have been gradual.",
            "Allow for a trend",
            {"trend": True},
        )
    elif answer.wanders and not answer.is_slow:
        yield caution(
            "The series is very persistent, and its slow wandering is hard to tell from breaks.",
            "Allow for slow natural swings",
            {"noise": "slow"},
        )
    elif answer.wanders:
        yield caution(
            "What the fit leaves is smoother than climate noise, so the series may curve or "
            "wander. The breaks then only outline that, and their dates mean little.",
            "Analyse its changes instead",
            adding_step(answer.spec, "series", {"step": "difference", "lag": 1}),
        )


def _about_the_papers_tests(answer: JointAnswer) -> Iterator[Advice]:
    spec, model, correlation = answer.spec, answer.model, answer.autocorrelation
    if abs(correlation) > _NOTABLE_AUTOCORRELATION and not answer.wanders:
        yield caution(
            f"The residuals are serially correlated ({words.number(correlation, 2)} at lag 1). The "
            "paper's tests can then miss a real shift, or take a slow swing for one.",
            "Allow for slow natural swings",
            {"noise": "slow"},
        )
    if model.most.n and answer.short_regimes:
        length, needed = len(model.regression), SHORT_REGIME + len(model.regression.terms) - 1
        trim = next((one for one in _TRIMS if shortest_regime(length, one) >= needed), 0.0)
        fits = trim and max(model.most) <= most_breaks(length, shortest_regime(length, trim))
        yield caution(
            f"A regime may be as short as {model.shortest} observations, too few to measure a "
            "variance well, and the tests then reject too often.",
            *_offer(bool(fits), f"Trim {words.percent(trim)}", {"trim": trim}),
        )
    if spec.variance_breaks == 0 and answer.rejects("coefficients"):
        yield caution(
            "The test assumes a constant variance, and a change in variance can pass for one in "
            f"the {answer.noun('coefficients')}.",
            "Let the variance break too",
            {"variance_breaks": "auto"},
        )
    if spec.coefficient_breaks == 0 and answer.rejects("variance"):
        yield caution(
            "The test assumes constant coefficients, and a shift in the mean can pass for a change "
            "in variance.",
            "Let the coefficients break too",
            {"coefficient_breaks": "auto"},
        )


def _about_count(answer: JointAnswer, kind: Kind) -> Iterator[Advice]:
    steps, noun, model = answer.steps(kind), answer.noun(kind), answer.model
    allowed = model.most[KINDS.index(kind)]
    room = min(most_breaks(len(model.regression), model.shortest), settings().max_breaks)
    wanted = min(max(answer.evident_breaks[kind], allowed + 1), room)
    change = {_COUNTS[kind]: "auto", f"max_{_COUNTS[kind]}": wanted}
    offer = _offer(wanted > allowed, f"Allow up to {words.plural(wanted, 'break')}", change)
    if steps and steps[-1].rejects and steps[-1].test.p_value is not None:
        yield caution(
            f"There is evidence of more breaks in the {noun} than the {steps[-1].breaks} allowed. "
            "A gradual change also looks like this.",
            *offer,
        )
    elif answer.omits_breaks(kind):
        also = " and can pass for changes in variance" * (kind == "coefficients")
        yield caution(
            f"A fit with {words.plural(answer.evident_breaks[kind], 'break')} in the {noun} is far "
            f"better. Breaks that are left out weaken the tests{also}.",
            *offer,
        )


def _about_dates(answer: JointAnswer, kind: Kind) -> Iterator[Advice]:
    model, noun = answer.model, answer.noun(kind)
    length, shortest = len(model.regression), model.shortest
    edges = {model.date(shortest), model.date(length - shortest)}
    least = len(model.regression.terms) + 1
    trims = [one for one in _TRIMS if shortest_regime(length, one, least) < shortest]
    trim = max(trims, default=0.0)
    for one, date in zip(answer.of_kind(kind), answer.when(kind), strict=True):
        if one.date in edges:
            yield caution(
                f"The break in the {noun} in {date} is at the edge of what the trimming allows, "
                "so the true date may lie beyond it.",
                *_offer(bool(trims), f"Trim {words.percent(trim)}", {"trim": trim}),
            )
        elif len(one.confidence_set) > length / 2:
            yield note(
                f"The confidence set of the break in the {noun} in {date} covers more than half "
                "of the sample, so the data say little about its date."
            )


def _offer(
    possible: bool, action: str, change: dict[str, Any]
) -> tuple[str | None, dict[str, Any] | None]:
    return (action, change) if possible else (None, None)
