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
every_analysis = pytest.mark.parametrize(
    "name", [name for name in analysis_names() if issubclass(find_analysis(name).spec, NoiseSpec)]
)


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
