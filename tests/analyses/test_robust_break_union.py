"""Version 2 of `robust_break`: the union, slow noise, and what is said of them."""

import numpy as np
import pytest

import trendbreak
from analytics.observations import Observations
from analytics.robust_break import inference
from analytics.robust_break.judge import Judge
from analytics.robust_break.question import Question
from analytics.robust_break.statistics import fit_dates
from trendbreak import InputError
from trendbreak.analyses.robust_break import critical_values
from trendbreak.results import Result

T = np.arange(1.0, 121)
NOISE = np.random.default_rng(7).standard_normal(120)
KINKED = NOISE + 0.08 * np.maximum(T - 70, 0)
DATES = range(12, 109)


def run(series, **settings):
    if not isinstance(series, dict):
        series = {"values": list(series), "start": "1901"}
    return trendbreak.run({"analysis": "robust_break", "version": 2, "series": series} | settings)


def judge_of(values, draws=999):
    search = inference.search_dates(values, "slope", DATES, known=False)
    tables = critical_values.for_search("slope", 120, 0.1)
    return Judge(search, Question("slope", "sup"), tables, Observations.evenly(values), draws, 0)


def rate(test, paths):
    return test.rejections(
        test.question.evidence(fit_dates(paths, "slope", np.array(DATES)))
    ).mean()


def test_each_version_has_its_own_defaults():
    new, old = run(KINKED), run(KINKED, version=1)
    assert (new.named_test.name, new.spec["trim"], new.spec["noise"]) == ("union", 0.1, "slow")
    assert (old.named_test.name, old.spec["trim"], old.spec["noise"]) == ("ps", 0.01, "short")
    assert trendbreak.run(new.spec) == new == Result.from_dict(new.to_dict())
    asked = run(KINKED, version=1, statistic="union", noise="slow", trim=0.1)
    assert asked.named_test == new.named_test


def test_the_union_finds_what_either_member_misses():
    curve = {"catalog": "forcing-co2"}
    assert not run(curve, statistic="ps").named_test.rejects
    assert not run(KINKED, statistic="w").named_test.rejects
    assert run(KINKED).named_test.rejects
    assert run(curve).named_test.rejects
    assert "does not follow one straight line" in run(curve).headline


def test_the_union_keeps_its_level_in_fresh_walks_white_noise_and_slow_noise():
    generator = np.random.default_rng(1)
    swinging = judge_of(NOISE + 0.3 * generator.standard_normal(120).cumsum(), draws=1999)
    shocks = generator.standard_normal((4000, 120))
    slow = swinging.slow_noise.simulate(generator, 4000)
    assert 0.035 < rate(swinging.union(slow=False), shocks.cumsum(axis=1)) < 0.065
    evidence = swinging.question.evidence(fit_dates(slow, "slope", np.array(DATES)))
    by_tables, raised = (
        swinging.question.rejections(evidence, swinging.calibration(slow=one))[:, 1].mean()
        for one in (False, True)
    )
    assert by_tables > 0.075
    assert 0.035 < raised < 0.065
    for paths in (shocks, shocks.cumsum(axis=1), slow):
        assert rate(swinging.union(slow=True), paths) < 0.065


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"model": "level", "alternative": "increase"},
        {"model": "both", "hypothesis": "slope", "form": "exp"},
        {"date": "1970", "alternative": "decrease"},
        {"date": "1970", "model": "both", "noise": "short"},
    ],
)
def test_the_union_lies_between_its_best_member_and_bonferroni(settings):
    for size in (0, 0.4, 0.7, 3):
        result = run(NOISE + size * (KINKED - NOISE), draws=199, power=size == 3, **settings)
        union = result.named_test
        members = {"w", "psw" if union.hypothesis == "level" else "ps"}
        listed = [*result.tests, *result.partial_tests]
        smaller = min(
            test.p_value
            for test in (listed if union.alternative == "two_sided" else result.t_tests)
            if test.name in members
            and (test.form, test.hypothesis, test.alternative)
            == (union.form, union.hypothesis, union.alternative)
        )
        assert min(smaller, 0.49) - 1e-9 <= union.p_value <= 2 * smaller + 1e-9
        assert union.rejects == (union.p_value <= 0.05) == (union.statistic > union.critical_value)
        assert any("(verdict)" in str(row[0]) for row in result.view().tables[0].rows)


def test_slow_noise_never_makes_a_test_bolder_or_an_interval_narrower():
    slow, short = (run({"catalog": "noaa-land"}, noise=noise) for noise in ("slow", "short"))
    assert all(a.p_value >= b.p_value for a, b in zip(slow.tests, short.tests, strict=True))
    widths = [[np.ptp(one.interval) for one in result.intervals] for result in (slow, short)]
    assert np.all(np.subtract(*widths) >= 0)
    assert np.any(np.subtract(*widths) > 0)
    assert slow.other_noises.p_value == short.named_test.p_value
    assert short.other_noises.p_value == slow.named_test.p_value


def test_where_the_noises_disagree_both_answers_say_so():
    land = {"catalog": "noaa-land"}
    between = 1 - (run(land).named_test.p_value + run(land, noise="short").named_test.p_value) / 2
    slow, short = (run(land, noise=noise, level=between) for noise in ("slow", "short"))
    assert "The papers' treatment of the noise finds evidence" in slow.verdict
    assert "slow natural swings finds no evidence" in short.verdict
    assert [one.change for one in short.advice if one.severity == "caution"] == [{"noise": "slow"}]


def test_it_says_why_the_trend_analysis_can_find_what_it_does_not():
    result = run({"catalog": "hadcrut5-global"})
    assert not result.named_test.rejects
    assert "which die away, would not explain" in result.headline
    assert "the trend analysis" in result.verdict
    assert "die away" not in run(NOISE).headline


def test_the_nile_drops_and_its_residuals_are_drawn_in_its_units():
    result = run({"catalog": "nile"}, model="level")
    assert "Nile flow at Aswan (1871–1970) shows a shift in level after 1898" in result.headline
    assert [one.date for one in result.finding.dates] == ["1898"]
    residuals = result.data[0].array - result.fitted
    assert result.slow_noise.residuals == pytest.approx(residuals)
    assert np.std(result.slow_noise.paths) == pytest.approx(residuals.std(), rel=0.3)
    assert "jointly simulated" in result.view().methods


def test_a_season_is_allowed_for():
    months = np.arange(360)
    plain = np.random.default_rng(3).standard_normal(360) + 0.02 * np.maximum(months - 200, 0)
    cycles = (plain, plain + 30 * np.cos(2 * np.pi * months / 12))
    without, held = (run({"values": list(one), "start": "1950-01"}, draws=199) for one in cycles)
    assert held.named_test.rejects
    assert held.j == pytest.approx(without.j, rel=0.15)


@pytest.mark.parametrize(
    ("values", "settings"),
    [
        (KINKED, {"draws": 0}),
        (KINKED, {"draws": 19, "noise": "short"}),
        (KINKED, {"statistic": "ps", "level": 0.999}),
        (KINKED, {"statistic": "w"}),
        (KINKED, {"date": "1970"}),
        (NOISE + 3 * np.maximum(T - 111, 0), {}),
    ],
)
def test_following_advice_removes_it(values, settings):
    (advice,) = (one for one in run(values, **settings).advice if one.change)
    assert advice.text not in run(values, **settings | advice.change).warnings


def test_without_draws_slow_noise_gives_no_verdict():
    result = run(KINKED, draws=0)
    assert not result.finding.is_tested
    assert "evidence" not in result.headline + result.verdict


def test_a_level_at_which_the_union_could_never_reject_is_refused():
    with pytest.raises(InputError) as refusal:
        run(KINKED, level=0.999)
    assert run(NOISE + 50 * (KINKED - NOISE), **refusal.value.change).named_test.rejects


def test_a_long_name_leaves_the_headline_short():
    series = {"values": list(KINKED + 5 * (T > 70)), "start": "1901-01", "name": "long " * 30}
    headline = run(series, model="both", draws=99).headline
    assert len(headline.split()) <= 40
    assert "1901-01 to 1910-12" in headline


@pytest.mark.parametrize("settings", [{}, {"model": "level", "alternative": "increase"}])
def test_a_drop_that_was_not_tested_is_not_put_down_to_noise(settings):
    headline = trendbreak.robust_break("nile", draws=99, **settings).headline
    assert "no evidence" in headline
    assert headline.endswith("was not tested.")


def test_a_stray_value_is_named_in_the_headline():
    values = 10 + np.random.default_rng(0).normal(0, 0.1, 70)
    values[-1] *= 10
    result = trendbreak.robust_break(values, start=1951, draws=99)
    assert result.headline.endswith("A stray value (2020) may distort this.")


def test_slopes_over_millions_of_years_are_not_said_per_decade():
    series = {"catalog": "lr04", "steps": [{"step": "block_mean", "years": 50_000}]}
    assert "‰ per million years" in trendbreak.robust_break(series, draws=99).verdict


def test_no_remedy_is_offered_that_leaves_too_few_values():
    generator = np.random.default_rng(0)
    series = {"values": generator.normal(size=40), "times": generator.uniform(2001, 2010, 40)}
    with pytest.raises(trendbreak.InputError, match="The trend analysis takes it") as refusal:
        trendbreak.robust_break(series)
    assert refusal.value.change is None
