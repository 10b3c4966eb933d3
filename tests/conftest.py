"""Fixtures for every test: private storage, seeded properties, and the optional real files."""

import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck
from hypothesis import settings as hypothesis_settings

from trendbreak.settings import settings

SHARED = Path(__file__).resolve().parents[2] / "shared"

hypothesis_settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
hypothesis_settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def _private_home(tmp_path_factory):
    for variable in [name for name in os.environ if name.startswith("TRENDBREAK_")]:
        del os.environ[variable]
    os.environ["TRENDBREAK_HOME"] = str(tmp_path_factory.mktemp("home"))
    os.environ["TRENDBREAK_WARM_UP"] = "false"
    settings.cache_clear()


@pytest.fixture
def configure():
    """Change settings for one test: `configure(max_draws=10)`."""
    with pytest.MonkeyPatch.context() as patch:

        def change(**values):
            for name, value in values.items():
                patch.setenv(f"TRENDBREAK_{name.upper()}", str(value))
            settings.cache_clear()

        yield change
    settings.cache_clear()


def _shared_folder(name):
    if not (SHARED / name).is_dir():
        pytest.skip(f"../shared/{name} is absent: its files may not be redistributed")
    return SHARED / name


@pytest.fixture(scope="session")
def providers():
    """The folder of real files, as their providers publish them."""
    return _shared_folder("providers")


@pytest.fixture(scope="session")
def records():
    """The folder of real station, satellite and proxy files."""
    return _shared_folder("records")


@pytest.fixture(scope="session")
def oracle():
    """The folder of results that R packages computed."""
    return _shared_folder("oracle")


@pytest.fixture(scope="session")
def fields():
    """The folder of real gridded files."""
    return _shared_folder("fields")
