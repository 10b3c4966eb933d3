"""Answers that would be plausible and wrong, had the headline not said what to doubt."""

import numpy as np
import pytest

import trendbreak
from analytics.common_breaks.assumptions import better_jump
from trendbreak import InputError
from trendbreak.specs.paths import with_value

TIME = np.arange(120.0)
NOISE, OTHER = np.random.default_rng(1).normal(0, 0.1, (2, 120))
BEND = 0.03 * np.maximum(TIME - 70, 0)
SLIP = 99.0 * (TIME == 60)
GLOBAL = [{"catalog": f"{name}-global"} for name in ("noaa", "gistemp", "hadcrut5")]


def given(values):
    return {"values": values.tolist(), "start": "1900"}


def run(analysis, series, **chosen):
    spec = {"analysis": analysis, "version": 2, "series": series, "draws": 99}
    return trendbreak.run(spec | chosen)


def followed(spec, change):
    for path, value in change.items():
        spec = with_value(spec, path, value)
    return trendbreak.run(spec)


def test_a_bend_that_all_series_share_is_not_denied():
    result = run("extra_break", GLOBAL, draws=199)
    assert result.p_bootstrap > 0.05
    assert "the evidence is mixed" in result.headline
    assert "alone does show evidence" in result.verdict
    (advice,) = (one for one in result.advice if one.text.startswith("Tested alone"))
    alone = followed(result.spec, advice.change)
    assert alone.p_bootstrap <= 0.05
    assert alone.sample == result.sample
    assert f"after {alone.date}" in result.headline


def test_plain_noise_is_not_called_mixed():
    result = run("extra_break", [given(NOISE), given(OTHER)])
    assert result.headline.endswith("could be noise.")


@pytest.mark.parametrize(
    ("analysis", "series", "chosen"),
    [
        ("common_breaks", GLOBAL, {}),
        ("extra_break", [{"catalog": "forcing-ghg"}, GLOBAL[2]], {"breaks": [1, 0], "equation": 1}),
    ],
)
def test_a_date_that_no_series_has_alone_is_called_unclear(analysis, series, chosen):
    result = run(analysis, series, **chosen)
    assert "The date is unclear" in result.headline
    assert any(one.severity == "caution" and "Fitted alone" in one.text for one in result.advice)


@pytest.mark.parametrize("analysis", ["common_breaks", "extra_break"])
def test_jumps_do_not_pass_for_bends(analysis):
    result = run(analysis, [given(NOISE + (TIME > 30)), given(OTHER + (TIME > 90))])
    assert result.headline.endswith(
        ("1930 fits Series 1 better than a bend.", "1990 fits Series 2 better than a bend.")
    )


def test_the_better_jump_is_the_least_squares_one_and_no_bend_or_walk_has_one():
    values = NOISE + 0.01 * TIME + 0.5 * (TIME > 47)

    def misfit(date):
        return np.linalg.lstsq(np.column_stack([TIME**0, TIME, date <= TIME]), values)[1][0]

    assert better_jump(values, 12) == min(range(12, 109), key=misfit)
    assert better_jump(NOISE + BEND, 12) is None
    assert better_jump(np.random.default_rng(5).normal(size=120).cumsum(), 12) is None


@pytest.mark.parametrize(
    ("analysis", "series", "chosen"),
    [
        ("common_breaks", [given(NOISE + BEND + SLIP), given(OTHER + BEND)], {}),
        ("extra_break", [given(NOISE + BEND + SLIP)], {}),
        ("mean_variance", given(NOISE + SLIP), {}),
        ("saturation", given(NOISE + SLIP), {"shapes": ["step"], "chance_draws": 0}),
    ],
)
def test_a_stray_value_is_in_the_headline_until_it_is_left_out(analysis, series, chosen):
    result = run(analysis, series, **chosen)
    assert result.headline.endswith("A stray value (1960) may distort this.")
    assert "stray" not in followed(result.spec, result.advice[0].change).headline


def test_an_eruption_is_no_stray_value():
    result = run("saturation", given(NOISE - SLIP), chance_draws=0)
    assert "stray" not in result.headline


@pytest.mark.parametrize("analysis", ["extra_break", "mean_variance"])
def test_a_curve_does_not_get_a_date_without_a_doubt(analysis):
    series = {"catalog": "forcing-co2"}
    result = run(analysis, [series] if analysis == "extra_break" else series, start="1900")
    assert "curves or wanders" in result.headline


def test_the_series_without_the_extra_break_is_not_said_to_have_it():
    result = run("extra_break", [given(NOISE + BEND), given(OTHER + BEND)])
    assert not any("Even with the extra break" in text for text in result.warnings)
    assert any("a bend may be missing too" in text for text in result.warnings)


@pytest.mark.parametrize("analysis", ["extra_break", "saturation"])
def test_a_record_of_ages_is_spoken_of_in_ages(analysis):
    core = {"catalog": "gisp2", "steps": [{"step": "block_mean", "years": 500}]}
    result = run(analysis, [core] if analysis == "extra_break" else core, draws=0)
    assert result.headline.startswith("From 111.0 ka BP to ")
    assert " -" not in result.headline + result.verdict


def test_a_change_in_variance_comes_with_its_own_p_value():
    finding = run("mean_variance", given(NOISE * (1 + 2 * (TIME > 60)))).finding
    assert finding.conclusion == "evidence of a change in variance"
    assert finding.measure.endswith("variance")
    assert finding.value <= 0.05


def test_a_stretch_without_noise_is_refused_with_a_change_that_works():
    spec = {"analysis": "mean_variance", "version": 2, "series": given(NOISE * (TIME > 30))}
    with pytest.raises(InputError, match="identical values") as raised:
        trendbreak.run(spec)
    assert followed(spec | {"draws": 0}, raised.value.change).variance_dates == []


def test_a_noise_free_bend_holds_no_eruptions():
    result = run("saturation", given(BEND))
    assert result.finding.conclusion.startswith("no evidence")


def test_refusals_do_not_ask_for_what_cannot_be_done():
    with pytest.raises(InputError, match="even with lags and a trend"):
        run("saturation", {"catalog": "forcing-co2"}, shapes=["step"])
    with pytest.raises(InputError, match="Its slope never changes"):
        run("extra_break", [given(TIME)])
