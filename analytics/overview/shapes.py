"""Flat, line, bend, jump or curve: one of them, allowing for having tried them all.

A test comes first, so that a straight series is seldom called anything else: the tests for bends
and for jumps run on the same draws, and the smaller p-value is judged against the draws' smaller.
Only if that rejects do the changing shapes compete, by BIC in slow noise.
"""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from scipy.special import logsumexp

from analytics import terms
from analytics.arrays import Floats
from analytics.draws import rejects, simulated_p_value
from analytics.noise.persistence import too_persistent
from analytics.noise.slow import SlowNoise, fit_slow_noise, restricted_likelihoods, weigh_family
from analytics.observations import Observations
from analytics.progress import stage
from analytics.trend.curve import Curve
from analytics.trend.estimate import TrendEstimate, TrendMethod
from analytics.trend.margins import Quantities
from analytics.trend.more_breaks import MoreBreaksTest, rough_p_value
from analytics.trend.rivals import rival_curve

Shape = Literal["flat", "line", "bend", "jump", "curve"]

MOST_BREAKS = 5
_AS_WELL = 1.0  # in BIC: a curve that comes so close to the bends is named in their place
_CANNOT_TELL = 6.0  # in BIC: odds of less than 20 to 1


@dataclass(frozen=True, eq=False)
class Shapes:
    """`bends` and `jumps` have the count that their own tests choose, and at least one if it fits.

    `p_values` test flat against a line, and a line against bends and against jumps. `p_change`
    allows for both of the latter. `scores` are BIC. `rivals` cannot be told from the `named`.
    Beside a straight shape, they pass their own test or have a lower BIC than the line.
    """

    named: Shape
    line: TrendEstimate
    bends: TrendEstimate
    jumps: TrendEstimate
    curve: Curve
    p_values: dict[Shape, float]
    p_change: float | None
    scores: dict[Shape, float]
    rivals: list[Shape]

    @property
    def segmented(self) -> TrendEstimate:
        """The named shape's straight segments, or else the one line."""
        return {"bend": self.bends, "jump": self.jumps}.get(self.named, self.line)

    @property
    def residuals(self) -> Floats:
        return (self.curve if self.named == "curve" else self.segmented.fit).residuals

    @property
    def regressors(self) -> Floats:
        if self.named == "curve":
            return self.curve.regressors
        return self.segmented.layout.regressors(self.segmented.fit.dates, estimated=True)

    @property
    def wanders(self) -> bool:
        """Whether what the named shape leaves is too persistent even for slow noise."""
        own, fit = self.line.layout.observations, self.segmented.fit
        return not fit.noise_free and too_persistent(own, self.residuals, len(fit.dates), slow=True)

    def noise(self) -> SlowNoise | None:
        """About the named shape. None if there is no noise."""
        if self.segmented.fit.noise_free or not self.residuals.any():
            return None
        return fit_slow_noise(self.line.layout.observations, self.residuals, self.regressors)


def weigh_shapes(observations: Observations, method: TrendMethod) -> Shapes:
    bending, jumping = replace(method, change="bend"), replace(method, change="jump")
    with stage(0, 0.5):
        bends = bending.counted(observations, MOST_BREAKS, guarded=True)
    with stage(0.5, 0.7):
        jumps = jumping.counted(observations, MOST_BREAKS, guarded=True, second_opinion=False)
        line = bending.with_breaks(observations, 0)
    kinds: dict[Shape, TrendEstimate] = {"bend": bends, "jump": jumps}
    found = [kind for kind, one in kinds.items() if one.fit.dates]
    p_values = {kind: p for kind, one in kinds.items() if (p := _p_against_a_line(one)) is not None}
    p_change = _joint_p_value(bends, jumps, p_values)
    p_values["line"] = _p_against_flat(line)
    kinds = {kind: _with_a_break(one) for kind, one in kinds.items()}
    curve = rival_curve(kinds["bend"])
    scores = _scores(line, kinds, curve)
    rivals: list[Shape]
    if exact := [kind for kind in found if kinds[kind].fit.noise_free]:
        named, rivals = min(exact, key=lambda kind: len(kinds[kind].fit.dates)), []
        p_change = None
    elif found and p_change is not None and rejects(p_change, method.level):
        as_well = curve.ssr < kinds["bend"].fit.ssr or scores["curve"] < scores["bend"] + _AS_WELL
        smooth: Shape = "curve" if as_well else "bend"
        named = min((smooth if kind == "bend" else kind for kind in found), key=scores.__getitem__)
        changing: list[Shape] = [*kinds, "curve"]
        close = [k for k in changing if k != named and scores[k] < scores[named] + _CANNOT_TELL]
        rivals = sorted(close, key=scores.__getitem__)
    else:
        named = "line" if _slopes(line, p_values["line"], method.level) else "flat"
        likelier = [kind for kind in kinds if kinds[kind].fit.dates and scores.get(kind, 0) < 0]
        rivals = sorted({*found, *likelier}, key=lambda kind: (scores[kind], kind))
    if named in kinds:
        with stage(0.7, 1):
            kinds[named] = (bending if named == "bend" else jumping).with_uncertainty(kinds[named])
    return Shapes(
        named, line, kinds["bend"], kinds["jump"], curve, p_values, p_change, scores, rivals
    )


def smaller_p_value(tests: list[MoreBreaksTest]) -> float:
    """How often the smaller of the tests' p-values is as small in their shared draws."""
    pooled = np.array([np.append(test.statistic, test.draws) for test in tests])
    exceeded = np.array([len(row) - np.searchsorted(np.sort(row), row) for row in pooled])
    least = exceeded.min(axis=0)
    return simulated_p_value(-float(least[0]), -least[1:].astype(float))


def _slopes(line: TrendEstimate, p_value: float, level: float) -> bool:
    margins = line.inference.margins
    return abs(line.fit.slopes[0]) > margins.slopes[0] if margins else rejects(p_value, level)


def _p_against_a_line(counted: TrendEstimate) -> float | None:
    assert counted.selection
    fits, layout = counted.selection.fits, counted.layout
    if counted.selection.tests:
        return counted.selection.tests[0].p_value
    if len(fits) < 2 or fits[-1].noise_free:
        return None
    return rough_p_value(layout.observations.values, fits, counted.shortest or 0, layout)


def _joint_p_value(
    bends: TrendEstimate, jumps: TrendEstimate, p_values: dict[Shape, float]
) -> float | None:
    tests = [
        one.selection.tests[0] for one in (bends, jumps) if one.selection and one.selection.tests
    ]
    if tests:
        return smaller_p_value(tests)
    return min(len(p_values) * min(p_values.values()), 1.0) if p_values else None


def _p_against_flat(line: TrendEstimate) -> float:
    if line.fit.noise_free:  # a seasonal cycle alone leaves only rounding
        return float(np.ptp(line.fit.fitted) < 1e-9 * np.ptp(line.layout.observations.values))
    layout, fit = line.layout, line.fit
    noise = line.inference.slow_noise or fit_slow_noise(
        layout.observations, fit.residuals, layout.regressors(())
    )
    estimators, contrasts = Quantities(layout, (), 2).estimators
    return float(noise.p_values(fit.slopes, noise.variances(estimators, contrasts[:1]))[0])


def _with_a_break(counted: TrendEstimate) -> TrendEstimate:
    assert counted.selection
    fits = counted.selection.fits
    return counted if counted.fit.dates or len(fits) < 2 else replace(counted, fit=fits[1])


def _scores(
    line: TrendEstimate, kinds: dict[Shape, TrendEstimate], curve: Curve
) -> dict[Shape, float]:
    """Each shape's BIC less the line's. A break costs two parameters: its size and its date."""
    if line.fit.noise_free:
        return {}
    own, cost = line.layout.observations, np.log(len(line.fit.residuals))
    straight = _deviance(own, line.fit.residuals, line.layout.regressors(()))
    scores: dict[Shape, float] = {"line": 0.0}
    for kind, one in kinds.items():
        deviance = _deviance(own, one.fit.residuals, one.layout.regressors(one.fit.dates))
        scores[kind] = float(deviance - straight + 2 * len(one.fit.dates) * cost)
    deviance = _deviance(own, curve.residuals, curve.regressors)
    scores["curve"] = float(deviance - straight + (curve.regressors.shape[1] - 2) * cost)
    return scores


def _deviance(observations: Observations, residuals: Floats, regressors: Floats) -> float:
    """−2 log of the likelihood averaged over slow noise, where for each model

    log L = −½ log |Σ| − ½ log |X′Σ⁻¹X| − ½ (T − 2) log S.

    The line X is integrated out, as all shapes share it. S is the whitened sum of squares that
    the `regressors` leave.
    """
    straight = terms.basis(terms.line(observations.clock))
    every = terms.basis(regressors)
    added = np.linalg.svd(terms.without(straight, every), full_matrices=False).U
    left = terms.without(every, residuals)
    if not (size := np.linalg.norm(left)):
        return -1e300
    columns = np.column_stack([straight, added[:, : every.shape[1] - 2], left / size])
    logs = weigh_family(observations, lambda bank: restricted_likelihoods(bank, columns, 2))[1]
    return float(-2 * logsumexp(logs) + 2 * (len(left) - 2) * np.log(size))
