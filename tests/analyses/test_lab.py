import json
from typing import get_args

import numpy as np
import pytest

import trendbreak
from analytics.experiments import run_row
from analytics.playground.windows import trailing_slopes
from analytics.playground.worlds import World
from scripts.validate import report
from trendbreak import InputError
from trendbreak.analyses.experiment.compute import combine
from trendbreak.analyses.experiment.registry import designs_by_method, find_design
from trendbreak.analyses.lesson.lessons import LESSONS
from trendbreak.analyses.playground.spec import Method
from trendbreak.locations import DATA
from trendbreak.outcomes import Outcome, outcomes_of
from trendbreak.specs.parse import parse_spec

SIZES = {"analysis": "experiment", "design": "vogelsang-nawaz-table-2", "replications": 45}
ONE_ROW = SIZES | {"observations": 50, "denominator_slope": 0.05}
DESIGNS = [design for designs in designs_by_method().values() for design in designs]


def drawable(result):
    return json.dumps([chart.to_json() for chart in result.view().charts], allow_nan=False)


def test_an_experiment_is_the_design_run_beside_the_published_figures():
    result = trendbreak.run(ONE_ROW)
    row = {"observations": 50, "denominator_slope": 0.05}
    expected = run_row(find_design(SIZES["design"]), row, 45, seed=0)
    assert {cell.measure: cell.value for cell in result.cells} == {
        measure: estimate.value for measure, estimate in expected.items()
    }
    assert (result.cells[0].settings, result.cells[0].published) == (row, 0.981)
    assert "12 figures" in result.verdict
    assert f"| {result.title} | 45 | 12 |" in report([result])


def test_batches_add_up_to_the_single_run_and_can_be_shown_early():
    spec = parse_spec(ONE_ROW)
    batches = outcomes_of(spec.parts())
    assert len(batches) > 2
    assert combine(spec, batches) == trendbreak.run(ONE_ROW)
    early = combine(spec, [batches[0], *[Outcome()] * (len(batches) - 1)])
    assert "10 replications so far" in early.verdict


def test_own_settings_pick_rows_or_make_new_ones():
    assert len(parse_spec(SIZES | {"observations": [50, 100]}).rows()) == 20
    result = trendbreak.run(ONE_ROW | {"observations": 64})
    assert {(cell.settings["observations"], cell.published) for cell in result.cells} == {
        (64, None)
    }


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"design": "vogelsang-nawaz-table-22"}, "Did you mean “vogelsang-nawaz-table-2”"),
        ({"observation": 50}, "Did you mean “observations”"),
        ({"observations": 50.5}, "a whole number from 20 to 2000"),
        ({"denominator_slope": "steep"}, "a number from 0 to 100"),
        ({"replications": 10**6}, "20,000"),
    ],
)
def test_a_bad_experiment_is_refused_by_name(settings, message):
    with pytest.raises(InputError, match=message):
        parse_spec(SIZES | settings)


@pytest.mark.parametrize("design", DESIGNS, ids=lambda design: design.name)
def test_every_design_runs_and_finds_its_published_figures(design):
    first = {name: value for name, value in design.rows[0].items() if name in design.ranges}
    result = trendbreak.run(SIZES | {"design": design.name, "replications": 2} | first)
    is_published = (DATA / "published" / f"{design.name}.csv").exists()
    assert any(cell.published is not None for cell in result.cells) == is_published
    assert drawable(result)


def test_the_playgrounds_noise_is_what_its_sliders_say():
    world = World(500, 250, persistence=0.6, correlation=-0.4, variance_shift=4)
    noise = np.array([world.noise(np.random.default_rng(seed)) for seed in range(200)])
    early = noise[:, :, :250]
    moments = early.var(), noise[:, :, 270:].var() / 4, np.mean(early[:, 0] * early[:, 1])
    assert moments == pytest.approx((1, 1, -0.4), abs=0.03)
    assert np.mean(early[..., 1:] * early[..., :-1]) == pytest.approx(0.6, abs=0.03)


def test_slow_swings_hold_their_share_and_fade_at_their_time_scale():
    world = World(500, 500, slow_share=0.6, slow_years=10)
    noise = np.array([world.noise(np.random.default_rng(seed)) for seed in range(200)])
    assert np.mean(noise**2) == pytest.approx(1, abs=0.03)
    assert np.mean(noise[..., 10:] * noise[..., :-10]) == pytest.approx(0.6 / np.e, abs=0.03)


def test_trailing_slopes_are_ordinary_regressions():
    values = np.random.default_rng(0).normal(size=45)
    for length, slope, _ in zip(*trailing_slopes(values), strict=True):
        assert slope == pytest.approx(np.polyfit(range(length), values[-length:], 1)[0])


@pytest.mark.parametrize("method", get_args(Method))
def test_each_method_finds_a_clear_truth(method):
    settings = {"break_size": 20, "persistence": 0, "slope": 1 if method == "trend_ratio" else 0}
    result = trendbreak.run({"analysis": "playground", "method": method, "draws": 39} | settings)
    assert (result.true_date or "was 2.0") in result.answer["verdict"].replace(
        "was 1.99", "was 2.0"
    )
    assert "Truth" in drawable(result)


@pytest.mark.parametrize("name", LESSONS)
def test_each_lesson_shows_its_figures_at_both_ends_of_its_slider(name):
    lesson = LESSONS[name]
    for value in (lesson.dial.least, lesson.dial.most):
        spec = {"analysis": "lesson", "lesson": name, "value": value, "replications": 4}
        result = trendbreak.run(spec)
        assert {"rates", *lesson.charts} <= {chart.key for chart in result.view().charts}
        assert len(result.headline.split()) <= 40
        assert [rate.name for rate in result.rates] == list(lesson.measures.values())
