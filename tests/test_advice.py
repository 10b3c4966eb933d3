"""Following any advice, or any refusal's remedy, gives a valid spec and removes the cause."""

import numpy as np
import pytest

import trendbreak
from app import server
from pages.parts.analysis import completed
from pages.parts.frequencies import with_one_frequency
from pages.parts.workbench import ANALYSIS_PAGES
from tests.advice import faults_of_advice, followed
from trendbreak.presentation.view import headline_of

PAGES = [page for page in ANALYSIS_PAGES.values() if page.start_with]
PAGES_WITH_ADVICE = [page for path, page in ANALYSIS_PAGES.items() if not path.startswith("/lab/")]
MOST_REMEDIES = 3


def awkward_series():
    generator, years = np.random.default_rng(0), np.arange(70)
    noise, months = generator.normal(0, 0.1, 70), np.arange(360)
    line = 0.02 * years + noise
    annual = {
        "a stray value": np.where(years == 66, 9, line),
        "a jump": noise + (years > 40),
        "a late bend": noise + 0.4 * np.maximum(years - 65, 0),
        "a random walk": generator.normal(size=70).cumsum(),
        "a gap": np.where(years == 30, None, line),
    }
    seasons = 5 * np.sin(months * np.pi / 6) + 0.002 * months + generator.normal(0, 0.3, 360)
    series = {name: {"values": one.tolist(), "start": "1950"} for name, one in annual.items()}
    return series | {"a season": {"values": seasons.tolist(), "start": "1985-01"}}


AWKWARD = awkward_series()


@pytest.fixture(autouse=True)
def _in_a_request():
    with server.test_request_context():
        yield


def quick(spec):
    spec = completed(spec)
    return spec | {"draws": min(spec["draws"], 100)} if "draws" in spec else spec


def answered(spec):
    """After the remedies that the page would offer. None if it has none."""
    for _ in range(MOST_REMEDIES):
        try:
            return trendbreak.run(spec)
        except trendbreak.InputError as error:
            if not error.change:
                return None
            spec = followed(spec, error.change)
    return trendbreak.run(spec)


@pytest.mark.parametrize(
    "noise", ["slow", pytest.param("short", marks=pytest.mark.slow)], ids="{} noise".format
)
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.path)
def test_advice_on_awkward_series(page, noise):
    faults = {}
    for name, series in AWKWARD.items():
        spec = quick(with_one_frequency(page.started_with(series)))
        result = answered(spec | {"noise": noise} if "noise" in spec else spec)
        faults[name] = list(faults_of_advice(result)) if result else ["No answer and no remedy"]
    assert {name: found for name, found in faults.items() if found} == {}


@pytest.mark.slow
@pytest.mark.parametrize("page", PAGES_WITH_ADVICE, ids=lambda page: page.path)
def test_headlines_and_advice_of_the_examples(page):
    faults = {}
    for example in page.examples:
        spec, missing = example.resolved()
        if not missing:
            result = trendbreak.run(quick(spec))
            faults[example.title] = list(faults_of_advice(result))
            faults[example.title] += [result.headline] * (len(headline_of(result).split()) > 40)
    assert {title: found for title, found in faults.items() if found} == {}
