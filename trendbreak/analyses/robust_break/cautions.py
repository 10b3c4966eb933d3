"""Where the robust tests are weak for these data, as the result's warnings."""

from collections.abc import Iterator

from trendbreak.analyses.robust_break import names
from trendbreak.analyses.robust_break.verdict import SHORT_SAMPLE, Answer
from trendbreak.presentation import words
from trendbreak.presentation.seasonal import seasonal_cautions

_FEW_ON_A_SIDE = 4


def cautions(answer: Answer) -> list[str]:
    seasonal = seasonal_cautions(answer.series)
    return [*seasonal, *_decision(answer), *_date(answer), *_from_the_paper(answer)]


def _decision(answer: Answer) -> Iterator[str]:
    test, tail = answer.test, 1 - answer.spec.level
    if abs(test.p_value - tail) < 2 * test.p_error and not test.p_bound:
        yield f"This is a close call: the p-value is within simulation error of {tail:.3g}."
    if not test.rejects and answer.ordinary.p_value < tail:
        yield (
            "This does not show that the trend stayed the same, and says nothing of whether there "
            "is a trend. The test asks only if wandering noise alone could mimic the shift."
        )
    if others := [one for one in answer.rivals.values() if one.rejects != test.rejects]:
        listed = words.listed([f"{names.name_of(one)} ({names.p_phrase(one)})" for one in others])
        verb = ("do" if len(others) > 1 else "does") + (" not" if test.rejects else "")
        yield (
            f"{listed} {verb} reject. The statistics have power in different kinds of noise. The "
            "verdict keeps to the test named in advance, since picking the smallest p-value "
            "would find too many shifts."
        )
    if test.rejects and answer.noise.persistence == "strong" and len(answer.series) >= SHORT_SAMPLE:
        yield (
            "The series also curves away from the fitted lines. The test rejects one straight "
            "line, and cannot tell one sharp shift from several or from a gradual bend."
        )
    if answer.power and answer.power.is_too_calm:
        yield (
            "Around the fitted lines, the series has slow swings that an autoregression does not "
            "reproduce. They may be further shifts, and the tests count them as noise. So PS and "
            "PSW have less power here than the simulated curves show."
        )
    if len(answer.series) < SHORT_SAMPLE:
        yield (
            f"With {len(answer.series)} observations, J(9) is large even in uncorrelated noise, "
            "so PS and PSW reject less often than they might and their intervals are wide."
        )


def _date(answer: Answer) -> Iterator[str]:
    if answer.spec.date:
        yield (
            "The date is taken as known. If it was chosen by looking at these data, the p-values "
            "are too small and the intervals too narrow: leave the date empty instead."
        )
    elif answer.spec.null != answer.spec.model:
        other = "slope" if answer.spec.null == "level" else "level"
        yield (
            f"At an unknown date, a real shift in {other} can make this test reject too, because "
            "it is fitted at wrong dates as well. Only at a known date are the two told apart."
        )
    if answer.at_edge:
        yield (
            f"The best date, {answer.date}, is at the edge of what the trimming allows. The shift "
            "may lie beyond it, or be the work of a few unusual values."
        )
    before = answer.series.position(answer.date)
    fewest = min(before, len(answer.series) - before)
    if fewest <= _FEW_ON_A_SIDE and not answer.at_edge:
        yield (
            f"The shift after {answer.date} rests on {words.plural(fewest, 'observation')} on one "
            "side, so an outlier can pass for it. The p-values then need noise that is normal."
        )


def _from_the_paper(answer: Answer) -> Iterator[str]:
    if answer.spec.null != "slope":
        yield (
            "Level shifts are hard for these tests. PS and PSW have low power against them, and "
            "reject somewhat too often when the noise is close to a unit root."
        )
    yield (
        "PS and PSW reject too often if the noise has a unit root together with a moving-average "
        "root near one, as a slow random walk hidden under short-lived noise has."
    )
