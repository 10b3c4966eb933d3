"""Where the robust tests are weak for these data, with the change that mends it if there is one."""

from collections.abc import Iterator

from analytics.robust_break.judge import are_enough
from trendbreak.analyses.robust_break import names
from trendbreak.analyses.robust_break.evidence import ShiftEvidence
from trendbreak.analyses.robust_break.verdict import SHORT_SAMPLE
from trendbreak.presentation import words
from trendbreak.results import Advice, caution, note

_FEW_ON_A_SIDE = 4
_DRAWS = (999, 1999)
_SLOW_NOISE = ("Allow for slow swings", {"noise": "slow"})


def advice(evidence: ShiftEvidence) -> list[Advice]:
    decision = [*_decision(evidence), *_rivals(evidence)] if evidence.is_tested else []
    return [*_draws(evidence), *decision, *_date(evidence), *_noise(evidence)]


def cautions(answer: ShiftEvidence) -> list[str]:
    return [one.text for one in advice(answer)]


def _draws(evidence: ShiftEvidence) -> Iterator[Advice]:
    spec = evidence.spec
    if spec.is_simulated and not are_enough(spec.draws, spec.level):
        draws = next(count for count in _DRAWS if are_enough(count, spec.level))
        lost = (
            "The union's p-value is an upper bound"
            if evidence.is_tested
            else "Slow swings are not allowed for in the tables of tests and intervals"
        )
        yield caution(
            f"{lost}, because too few series were simulated.",
            f"Simulate {draws:,}",
            {"draws": draws},
        )


def _decision(evidence: ShiftEvidence) -> Iterator[Advice]:
    test, tail = evidence.test, 1 - evidence.spec.level
    if evidence.spec.noise == "short" and test.rejects and evidence.noises_disagree:
        yield caution("The evidence goes once slow natural swings are allowed for.", *_SLOW_NOISE)
    if abs(test.p_value - tail) < 2 * test.p_error and not test.p_bound:
        yield note(f"This is a close call: the p-value is within simulation error of {tail:.3g}.")
    if test.rejects and evidence.curves:
        yield note(
            "The series also curves away from the fitted lines. The test rejects one straight "
            "line, and cannot tell one sharp shift from several or from a gradual bend."
        )


def _rivals(evidence: ShiftEvidence) -> Iterator[Advice]:
    test = evidence.test
    others = [one for one in evidence.rivals.values() if one.rejects != test.rejects]
    if not others or (evidence.union and test.rejects):
        return
    listed = words.listed([f"{names.name_of(one)} ({names.p_phrase(one)})" for one in others])
    verb = ("do" if len(others) > 1 else "does") + (" not" if test.rejects else "")
    kept = (
        "The verdict keeps to the test named in advance, since picking the smallest p-value would "
        "find too many shifts."
    )
    if evidence.union:
        yield note(f"Taken alone, {listed} {verb} reject. {kept}")
        return
    text = f"{listed} {verb} reject. The statistics have power in different kinds of noise. {kept}"
    if test.rejects:
        yield note(text)
    else:
        yield caution(text, "Use a test with power in both kinds", {"statistic": "union"})


def _date(evidence: ShiftEvidence) -> Iterator[Advice]:
    spec, date = evidence.spec, evidence.said_date
    if spec.date:
        yield note(
            "The date is taken as known. If it was chosen by looking at these data, the p-values "
            "are too small and the intervals too narrow.",
            "Search for the date",
            {"date": None},
        )
    elif spec.null != spec.model:
        other = "slope" if spec.null == "level" else "level"
        yield note(
            f"At an unknown date, a real shift in {other} can make this test reject too, because "
            "it is fitted at wrong dates as well. Only at a known date are the two told apart."
        )
    if evidence.at_edge:
        text = (
            f"The best date, {date}, is at the edge of what the trimming allows. The shift "
            "may lie beyond it, or be the work of a few unusual values."
        )
        if evidence.freeing_trim is None:
            yield note(text)
        else:
            say = caution if evidence.found else note
            yield say(text, "Search nearer the ends", {"trim": evidence.freeing_trim})
    before = evidence.series.position(evidence.date)
    fewest = min(before, len(evidence.series) - before)
    if fewest <= _FEW_ON_A_SIDE and not evidence.at_edge:
        yield note(
            f"The shift after {date} rests on {words.plural(fewest, 'observation')} on one "
            "side, so an outlier can pass for it. The p-values then need noise that is normal."
        )


def _noise(evidence: ShiftEvidence) -> Iterator[Advice]:
    if evidence.power and evidence.power.is_too_calm:
        yield note(
            "Around the fitted lines, the series has slow swings that the simulated noise does "
            "not reproduce. They may be further shifts, and the tests count them as noise. So PS "
            "and PSW have less power here than the simulated curves show."
        )
    if len(evidence.series) < SHORT_SAMPLE:
        yield note(
            f"With {len(evidence.series)} observations, even uncorrelated noise looks as if it "
            "wandered, so the tests reject less often than they might and the intervals are wide."
        )
