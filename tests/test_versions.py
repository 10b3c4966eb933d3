"""Moving from version 1's defaults to version 2's."""

import dataclasses

import pytest

from trendbreak.analyses import trend
from trendbreak.analyses.trend.spec import TrendSpec
from trendbreak.specs.base import NoiseSpec
from trendbreak.specs.parse import parse_spec
from trendbreak.specs.versions import is_outdated, upgraded

BASE = {"analysis": "trend", "series": {"catalog": "hadcrut5-global"}}


@pytest.fixture(autouse=True)
def trend_with_noise(monkeypatch):
    if not issubclass(TrendSpec, NoiseSpec):
        spec = type("WithNoise", (TrendSpec, NoiseSpec), {})
        monkeypatch.setattr(trend, "ANALYSIS", dataclasses.replace(trend.ANALYSIS, spec=spec))


def filled(spec):
    return parse_spec(spec).to_dict()


def test_an_upgrade_keeps_what_was_chosen_and_drops_the_old_defaults():
    link = filled(BASE | {"breaks": 2, "start": "1900"})
    assert is_outdated(link)
    assert upgraded(link) == BASE | {"version": 2, "breaks": 2, "start": "1900"}
    assert filled(upgraded(link))["noise"] == "slow"
    assert not is_outdated(filled(upgraded(link)))


def test_a_chosen_kernel_keeps_the_papers_noise_through_an_upgrade():
    assert filled(upgraded(filled(BASE | {"kernel": "bartlett"})))["noise"] == "short"


def test_a_version_2_spec_loses_nothing_to_an_upgrade():
    spec = filled(BASE | {"version": 2, "noise": "short", "seasonal": False})
    assert upgraded(spec) == spec


def test_a_sweep_is_upgraded_with_its_base():
    link = filled({"analysis": "sweep", "base": BASE, "vary": {"trim": [0.1, 0.2]}})
    assert is_outdated(link)
    assert filled(upgraded(link))["base"] == filled(BASE | {"version": 2})


@pytest.mark.parametrize(
    ("version", "base", "vary", "expected"),
    [
        (1, {}, {"trim": [0.1]}, (1, "short")),
        (2, {}, {"trim": [0.1]}, (2, "slow")),
        (2, {"version": 1}, {"trim": [0.1]}, (1, "short")),
        (2, {}, {"kernel": ["bartlett", "parzen"]}, (2, "short")),
        (1, {"version": 2}, {"bandwidth.b": [0.1, 0.5]}, (2, "short")),
        (2, {"noise": "slow"}, {"kernel": ["bartlett"]}, (2, "slow")),
    ],
)
def test_a_base_follows_its_sweep(version, base, vary, expected):
    sweep = filled({"analysis": "sweep", "version": version, "base": BASE | base, "vary": vary})
    assert (sweep["base"]["version"], sweep["base"]["noise"]) == expected
    assert filled(sweep) == sweep
