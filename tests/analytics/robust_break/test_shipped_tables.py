import numpy as np
import pytest

from analytics.robust_break.calibration import TAILS
from analytics.robust_break.grid import KNOWN_DATES, TABLE_REPLICATIONS
from analytics.robust_break.models import MODELS
from analytics.robust_break.power import Question
from analytics.robust_break.simulation import STEPS, Setting, simulate_table
from analytics.robust_break.statistics import fit_dates
from scripts.compare_robust_break_tables import FAR, compared_cells
from trendbreak.analyses.robust_break import critical_values


@pytest.fixture(scope="module")
def cells():
    return list(compared_cells())


@pytest.mark.parametrize("table", ["1", "2", "3A", "3B", "3C", "4", "8"])
def test_the_tables_are_the_papers_within_simulation_error(cells, table):
    distances = [
        one.distance for one in cells if one.line["table"] == table and not one.line["flag"]
    ]
    assert len(distances) >= 139
    assert max(distances) < FAR
    assert np.mean(np.array(distances) < 2) > 0.85


def test_the_comparison_can_tell_a_misprint(cells):
    misprints = [one.distance for one in cells if one.line["flag"] == "misprint"]
    assert len(misprints) == 8
    assert np.median(misprints) > 2 * FAR


def test_the_script_still_makes_the_shipped_values():
    fresh = simulate_table(Setting("level", True, STEPS, 300), TABLE_REPLICATIONS)
    shipped = np.load(critical_values.TABLES)["level_known"][KNOWN_DATES.index(300)]
    np.testing.assert_allclose(shipped, fresh, rtol=1e-3, atol=1e-3)


def test_critical_values_rise_with_the_level():
    for table in np.load(critical_values.TABLES).values():
        assert np.isfinite(table).all()
        assert (np.diff(table[..., 0, TAILS <= 0.5].astype(float)) < 0).all()


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("trim", [0.01, 0.25])
def test_fresh_random_walks_are_rejected_at_the_nominal_rate(model, trim):
    walks = np.random.default_rng(1).standard_normal((2000, 300)).cumsum(axis=1)
    first = round(300 * trim)
    fits = fit_dates(walks, model, np.arange(first, 301 - first))
    calibration = critical_values.for_search(model, 300, trim)
    questions = [Question(model, form) for form in ("mean", "exp", "sup")]
    for question in [*questions, Question(model.replace("both", "slope"), "sup", "decrease")]:
        rates = question.rejections(question.evidence(fits), calibration).mean(axis=0)
        np.testing.assert_allclose(rates, 0.05, atol=0.02)
