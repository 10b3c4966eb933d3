"""The answer of the `saturation` analysis in plain words, and in one line."""

from trendbreak.analyses.saturation.answer import EventsAnswer, about
from trendbreak.analyses.saturation.result import ChosenTerms, Indicator
from trendbreak.analyses.saturation.spec import SaturationSpec
from trendbreak.presentation import words
from trendbreak.presentation.noise import papers_disagree
from trendbreak.results import Finding, found_date

_NAMED = 3
_MOST_DATES_IN_A_FINDING = 5


def verdict(answer: EventsAnswer) -> str:
    parts = (_found, _chance, _standing_out, _papers, _steady_trend, _eruptions, _chosen)
    return " ".join(filter(None, (part(answer) for part in parts)))


def finding(answer: EventsAnswer) -> Finding:
    strongest = answer.claimed[:_MOST_DATES_IN_A_FINDING]
    return Finding(
        conclusion="evidence of events" if strongest else "no evidence of events beyond chance",
        measure="events found",
        value=len(answer.indicators),
        dates=[found_date(one.date) for one in answer.indicators if one in strongest],
    )


def kept_terms(terms: ChosenTerms) -> str:
    """Such as “2 lags and a straight trend”."""
    curved = f"a trend of {terms.bends + 1} joined lines"
    trend = curved if terms.bends else "a straight trend" if terms.trend else "no trend"
    return f"{words.plural(terms.ar, 'lag') if terms.ar else 'no lags'} and {trend}"


def _chosen(answer: EventsAnswer) -> str:
    chosen = [answer.spec.ar == "auto", answer.spec.trend == "auto"]
    if answer.terms is None or not any(chosen):
        return ""
    which = "both" if all(chosen) else "the lags" if chosen[0] else "the trend"
    return f"The model keeps {kept_terms(answer.terms)}, {which} chosen from the data."


def _papers(answer: EventsAnswer) -> str:
    if answer.claimed or answer.crowded or not answer.clear_of_short_noise:
        return ""
    return papers_disagree(f"calls {answer.clear_of_short_noise} of them clear")


def _found(answer: EventsAnswer) -> str:
    spec, indicators = answer.spec, answer.indicators
    searcher = f"At α = {spec.alpha:g} the search"
    if spec.search == "lasso":
        searcher = "The cross-validated Lasso" if _cross_validated(spec) else "The Lasso"
    if not indicators:
        if answer.noise is None:
            return "The terms that every model keeps fit the series exactly: it holds no event."
        if _cross_validated(spec):
            return (
                f"{searcher} keeps no indicator. That says little: cross-validation cannot "
                "predict an event that shows in one period only. Try the fixed penalty."
            )
        return f"{searcher} keeps no indicator: there is no evidence of an event of this shape."
    kinds = answer.counted(indicators)
    exactly = " With that the model fits exactly." * (answer.noise is None)
    if len(indicators) <= _NAMED:
        dates = words.listed([_described(answer, one) for one in indicators])
        return f"{searcher} finds {kinds}, in {dates}.{exactly}"
    coolings = [one for one in indicators if answer.noun(one) == "cooling"]
    if coolings:
        leading, lead = sorted(coolings, key=lambda one: one.peak or 0), "The deepest cooling"
    else:
        leading, lead = sorted(indicators, key=lambda one: -abs(one.t or 0)), "The strongest"
    several = len(leading) > 1
    dates = words.listed([_described(answer, one) for one in leading[:_NAMED]])
    verb = f"{'s' * bool(coolings)} begin" if several else " begins"
    return f"{searcher} finds {kinds}. {lead}{verb} in {dates}.{exactly}"


def _cross_validated(spec: SaturationSpec) -> bool:
    return spec.search == "lasso" and spec.penalty == "cross_validated"


def _described(answer: EventsAnswer, one: Indicator) -> str:
    units, lasting = answer.series.units, one.settled_size or one.coefficient
    if one.peak is not None or one.shape == "step":
        size = words.with_units(words.number(one.peak or lasting, 2, signed=True), units)
    elif one.shape == "trend":
        slope = lasting * answer.series.periods_per_decade
        size = words.with_units(words.number(slope, 2, signed=True), words.per_decade(units))
    else:
        size = words.number(one.coefficient, 2, signed=True)
    cause = f", probably {one.eruption}" if one.eruption else ""
    return f"{answer.when(one.date)} ({size.strip()}{cause})"


def _chance_by_formula(answer: EventsAnswer, expected: float) -> str:
    if _cross_validated(answer.spec):
        return ""
    if all(shape.profile for shape in answer.shapes):
        return f"Chance alone would give {about(expected)}."
    bound = f"Chance alone would give {about(expected, 'up to about')}"
    red = answer.noise and answer.noise.ar_order
    return f"{bound} in uncorrelated noise, and more in this record's." if red else f"{bound}."


def _chance(answer: EventsAnswer) -> str:
    chance = answer.chance
    if chance is None:
        return ""
    if chance.standard_error is None:
        return _chance_by_formula(answer, chance.expected)
    rough = chance.standard_error > max(0.1 * chance.expected, 0.05)
    amount = about(chance.expected) + f" ± {chance.standard_error:.1f}" * rough
    sentence = f"Chance alone would give {amount} in noise like this record's"
    if chance.p_value is None or not answer.indicators:
        return f"{sentence}."
    p = words.p_equals(chance.p_value, chance.draws)
    if answer.more_than_chance:
        return f"{sentence}, and seldom as many as were found ({p})."
    return f"{sentence}, so the count itself is not unusual ({p})."


def _standing_out(answer: EventsAnswer) -> str:
    count, clear = len(answer.indicators), answer.clear
    if not count or answer.noise is None or (answer.steady_trend and not clear):
        return ""
    if answer.crowded:
        return (
            "They fill so much of the record that they describe it, and none is a distinct event."
        )
    allowance = "once every date tried is allowed for"
    if not clear:
        subject = "The one found does not stand" if count == 1 else "No single one stands"
        return f"{subject} clear of the noise {allowance}."
    if clear == count:
        subject = "The one found stands" if count == 1 else "Each one found stands"
    else:
        subject = f"Of those found, {clear} {'stands' if clear == 1 else 'stand'}"
    return f"{subject} clear of the noise even {allowance}."


def _steady_trend(answer: EventsAnswer) -> str:
    if not answer.steady_trend:
        return ""
    return "One steady trend explains the record as well, so there is no evidence of a break."


def _eruptions(answer: EventsAnswer) -> str:
    comparison = answer.comparison
    if comparison is None or not comparison.eruptions:
        return ""
    if not any(shape.profile for shape in answer.shapes):
        return ""
    tolerance = answer.spec.tolerance
    within = f"within {words.plural(tolerance, 'year')}" if tolerance else "in the same year"
    listed, hits = len(comparison.eruptions), comparison.agreement[tolerance].detected
    sentence = (
        f"Of {words.plural(listed, 'listed eruption')}, {hits or 'none'} "
        f"{'have' if hits > 1 else 'has'} a cooling {within}"
    )
    if stray := len(comparison.unexplained):
        sentence += f"; {words.plural(stray, 'cooling matches', 'coolings match')} no eruption"
    if hits and answer.spec.version > 1 and comparison.p_value is not None:
        often = "seldom" if answer.matches_the_list else "could well"
        p = words.p_equals(comparison.p_value)
        sentence += f". Coolings at random dates {often} match so many ({p})"
    return f"{sentence}."


Answer = EventsAnswer  # its released name
