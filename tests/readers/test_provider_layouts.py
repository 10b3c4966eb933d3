"""Each provider's file gives its main series, however it was saved."""

import pytest

from tests.readers.made_up.remote import PROXIES, SATELLITES
from tests.readers.made_up.services import JSON
from tests.readers.made_up.stations import STATIONS
from tests.readers.made_up.waters import WATERS

FILES = STATIONS | WATERS | SATELLITES | PROXIES | {f"{name}, JSON": JSON[name] for name in JSON}

SAVED = {
    "as published": str.encode,
    "on Windows": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "with no last line end": lambda text: text.rstrip("\n").encode(),
}


@pytest.mark.parametrize("name", FILES)
def test_the_main_series(reading, name):
    text, *known = FILES[name]
    for save in SAVED.values():
        series = reading(save(text)).series()
        found = series.name, series.units, series.date(1), series.values[0], series.observations
        assert list(found) == pytest.approx(known)
