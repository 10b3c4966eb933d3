"""What every analysis of series does with a seasonal cycle and with gaps."""

import numpy as np
import pytest

import trendbreak
from trendbreak.analyses import analysis_names, find_analysis
from trendbreak.specs.base import NoiseSpec
from trendbreak.specs.paths import with_value

MONTHS = np.arange(180)
CYCLE = 10 * np.cos(2 * np.pi * MONTHS / 12)
QUICK = {
    "trend": {"breaks": 1},
    "mean_variance": {"coefficient_breaks": 1, "variance_breaks": 0},
    "saturation": {"shapes": ["step"]},
}
NAMES = [name for name in analysis_names() if issubclass(find_analysis(name).spec, NoiseSpec)]
every_analysis = pytest.mark.parametrize("name", NAMES)


def spec_of(name, added, **settings):
    signal = 0.01 * MONTHS + 0.05 * np.maximum(MONTHS - 100, 0) + added
    noises = np.random.default_rng(0).normal(0, 0.2, (2, len(MONTHS)))
    pair = [{"values": signal + noise, "start": "2000-01"} for noise in noises]
    offered = {"numerator": pair[0], "denominator": pair[1], "draws": 0, "noise": "short"}
    offered["series"] = pair if name in ("common_breaks", "extra_break") else pair[0]
    fields = find_analysis(name).spec.model_fields
    taken = {key: value for key, value in offered.items() if key in fields}
    return {"analysis": name, "version": 2, **taken, **QUICK.get(name, {}), **settings}


@every_analysis
def test_a_cycle_changes_neither_the_finding_nor_the_fit(name):
    cyclic = trendbreak.run(spec_of(name, CYCLE))
    plain = trendbreak.run(spec_of(name, 0, seasonal=True))
    found = [(one.finding.conclusion, one.finding.dates) for one in (cyclic, plain)]
    assert found[0] == found[1]
    fits = [one.to_frame().filter(like="fitted").to_numpy() for one in (cyclic, plain)]
    assert fits[0].size
    np.testing.assert_allclose(*fits, atol=1e-5)
    assert len(repr(cyclic)) < 1500
    assert "season" in " ".join([cyclic.verdict, *cyclic.warnings])
    ignored = trendbreak.run(spec_of(name, CYCLE, seasonal=False))
    assert {"seasonal": "auto"} in [one.change for one in ignored.advice]


@every_analysis
def test_gaps_are_taken_or_refused_with_a_remedy_that_works(name):
    missing = (MONTHS == 120) | ((MONTHS >= 20) & (MONTHS < 34))
    spec = spec_of(name, np.where(missing, np.nan, CYCLE))
    try:
        assert trendbreak.run(spec).sample.observations == len(MONTHS) - 15
        return
    except trendbreak.InputError as error:
        refusal = error
    assert "14 months" in str(refusal)
    for path, value in refusal.change.items():
        spec = with_value(spec, path, value)
    assert trendbreak.run(spec).sample.start == "2002-11"


@pytest.mark.parametrize("where", [60, -1])
@pytest.mark.parametrize("name", sorted({*NAMES} - {"saturation"}))  # which looks for such values
def test_a_stray_value_gets_a_caution_whose_remedy_works(name, where):
    spec = spec_of(name, np.where(MONTHS[where] == MONTHS, 50, CYCLE))
    while strays := [one for one in trendbreak.run(spec).advice if "typing slip" in one.text]:
        assert ("2005-01" if where == 60 else "2014-12") in strays[0].text
        assert strays[0].severity == "caution"
        for path, steps in strays[0].change.items():
            assert [step["step"] for step in steps].count("exclude") == 1
            spec = with_value(spec, path, steps)
    assert "exclude" in str(spec)


def test_a_remedy_fills_a_summer_along_the_seasons():
    whole = spec_of("robust_break", CYCLE)
    spec = spec_of("robust_break", np.where((MONTHS >= 65) & (MONTHS < 68), np.nan, CYCLE))
    with pytest.raises(trendbreak.InputError) as refusal:
        trendbreak.run(spec)
    mended = with_value(spec, *refusal.value.change.popitem())
    filled, true = (trendbreak.run(one).data[0].values for one in (mended, whole))
    np.testing.assert_allclose(filled, true, atol=0.8)  # a straight line is 5 out


def test_a_remedy_that_also_interpolates_says_so():
    monthly = {"values": np.where(MONTHS == 50, np.nan, 0.01 * MONTHS + CYCLE), "start": "2000-01"}
    with pytest.raises(trendbreak.InputError, match="interpolate gaps of 1 month and take annual"):
        trendbreak.trend_ratio(monthly, "hadcrut5-global")
