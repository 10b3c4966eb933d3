"""Which tests a spec asks for, what judges them, and whether they can be done in time."""

from dataclasses import dataclass, field

from analytics.draws import can_reject, rejects
from analytics.errors import InputError
from analytics.mean_variance.asymptotic import Limits
from analytics.mean_variance.bootstrap import seconds_for_a_draw
from analytics.mean_variance.fit import fit_at
from analytics.mean_variance.problems import (
    CUSUM_OF_SQUARES,
    JointProblem,
    grid_of_problems,
    own_problems,
)
from analytics.mean_variance.regression import Counts, Partition
from analytics.mean_variance.search import Models
from analytics.mean_variance.slow_testing import SlowExaminer
from analytics.mean_variance.statistics import Statistics
from analytics.mean_variance.testing import KINDS, Examiner, Kind, Outcome, Selector
from trendbreak.analyses.mean_variance.limit_tables import limit_draws
from trendbreak.analyses.mean_variance.model import Model, bootstrap_reason, require_residuals
from trendbreak.analyses.mean_variance.spec import MeanVarianceSpec
from trendbreak.presentation import words
from trendbreak.settings import PREFIX, settings


@dataclass(frozen=True)
class PapersFindings:
    """`counts` are the breaks of each kind that the `outcomes` show."""

    outcomes: list[Outcome] = field(default_factory=list)
    counts: dict[Kind, int] = field(default_factory=dict)


def automatic_kinds(spec: MeanVarianceSpec) -> list[Kind]:
    asked = zip(KINDS, (spec.coefficient_breaks, spec.variance_breaks), strict=True)
    return [kind for kind, count in asked if count == "auto"]


def examiner_of(spec: MeanVarianceSpec, model: Model, models: Models) -> Selector:
    if spec.noise == "slow":
        evident = Partition(model.shapes.dates(model.shapes.evident))
        require_residuals(model, fit_at(model.regression, evident))
        return SlowExaminer(model.shapes, _limits(spec, model), spec.level, spec.draws, spec.seed)
    needs_bootstrap = spec.p_values == "auto" and bootstrap_reason(spec, model.regression)
    draws = spec.draws if needs_bootstrap or spec.p_values == "bootstrap" else 0
    if draws:
        _require_time(spec, model)
    return _papers_examiner(spec, model, models, draws)


def problems_at(
    spec: MeanVarianceSpec, model: Model, counts: Counts, *, slow: bool
) -> list[JointProblem]:
    """Those beside the steps of "auto"."""
    automatic, problems = automatic_kinds(spec), own_problems(counts)
    if slow:
        given = {*KINDS, *["both"] * (not automatic)} - {*automatic}
        return [one for one in problems if SlowExaminer.takes(one) and one.subject in given]
    if spec.grid:
        problems += grid_of_problems(model.most)
    if model.most.n or not any(counts):
        problems += [CUSUM_OF_SQUARES] * (spec.grid or bool(automatic) or not counts.m)
    return problems


def papers_findings(
    spec: MeanVarianceSpec, model: Model, models: Models, counts: Counts
) -> PapersFindings:
    """What the paper's own tests make of the same regression, by their limit theory."""
    if not (spec.draws or spec.grid):
        return PapersFindings()
    automatic = automatic_kinds(spec)
    if automatic and not spec.grid:  # proving every fit the best would be most of the whole cost
        models = Models(model.regression, model.shortest, budget=0)
    examiner = _papers_examiner(spec, model, models, 0)
    try:
        theirs, _ = examiner.choose(model.most, automatic)
        given = [
            one
            for one in problems_at(spec, model, theirs, slow=True)
            if one.subject in KINDS and one.subject not in automatic
        ]
        denied = [
            outcome.problem.subject
            for outcome in examiner.examine(given)
            if not rejects(outcome.significance.p_value, spec.level)
        ]
        if spec.grid or not automatic:
            examiner.examine(problems_at(spec, model, counts, slow=False))
    except InputError:
        if spec.grid:
            raise
        return PapersFindings()  # a comparison that nobody asked for must not stop the answer
    shown = {kind: 0 if kind in denied else n for kind, n in zip(KINDS, theirs, strict=True)}
    return PapersFindings(list(examiner.outcomes.values()), shown if spec.draws else {})


def _papers_examiner(spec: MeanVarianceSpec, model: Model, models: Models, draws: int) -> Examiner:
    statistics = Statistics(models, spec.trim, spec.smoothing)
    return Examiner(statistics, _limits(spec, model), spec.level, draws, spec.seed)


def _limits(spec: MeanVarianceSpec, model: Model) -> Limits:
    regression = model.regression
    return Limits(limit_draws, regression.changing, spec.trim, model.shortest / len(regression))


def _require_time(spec: MeanVarianceSpec, model: Model) -> None:
    """Refuse a bootstrap that would pass the time limit if "auto" took all its steps."""
    steps = [
        JointProblem("seq", kind, model.most, robust=kind == "coefficients")
        for kind in automatic_kinds(spec)
        for _ in range(model.most[KINDS.index(kind)] + 1)
    ]
    others = problems_at(spec, model, model.most, slow=False)
    each = seconds_for_a_draw(model.regression, [[one] for one in steps] + [others])
    limit = settings().max_job_seconds
    if spec.draws * each <= limit:
        return
    fitting = int(limit / each)
    fitting = fitting if fitting < 100 else fitting // 100 * 100 - 1
    enough = can_reject(fitting, spec.level)
    fewer = f"Use at most {words.plural(fitting, 'draw')}, or allow" if enough else "Allow"
    raise InputError(
        f"With {len(model.regression):,} observations, {words.plural(spec.draws, 'draw')} of the "
        f"paper's bootstrap would take about {spec.draws * each:,.0f} seconds of computing, past "
        f"the limit of {limit:,g}. {fewer} for slow natural swings, whose tests are far quicker; "
        f"or ask the host to raise {PREFIX}MAX_JOB_SECONDS.",
        "draws",
        change={"draws": fitting} if enough else {"noise": "slow"},
    )
