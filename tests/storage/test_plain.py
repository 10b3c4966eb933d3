"""What a job has parsed reaches the web server unchanged."""

import json

import numpy as np
import pytest

from trendbreak.sources import readers
from trendbreak.storage.plain import from_plain, to_plain

FILES = [
    "month,anomaly (K),standard error\n"
    + "".join(f"{1990 + t // 12}-{t % 12 + 1:02},{t % 7 or ''},0.{t % 3 + 1}\n" for t in range(40)),
    "age (yr BP),d18O\n" + "".join(f"{t * t + 0.5},{t / 7}\n" for t in range(1, 30)),
    "year,name,size\n1815,Tambora,28\n1883,Krakatau,9\n1991,Pinatubo,8\n",
]


def assert_same(one, other):
    assert type(one) is type(other) or isinstance(one, np.generic)
    if hasattr(one, "__dataclass_fields__"):
        for name in one.__dataclass_fields__:
            assert_same(getattr(one, name), getattr(other, name))
    elif isinstance(one, dict):
        assert list(one) == list(other)
        for key in one:
            assert_same(one[key], other[key])
    else:
        np.testing.assert_equal(one, other)


@pytest.mark.parametrize("text", FILES)
def test_a_reading_comes_back_whole(text):
    reading = readers.read(text.encode())
    assert_same(reading, from_plain(json.loads(json.dumps(to_plain(reading), allow_nan=False))))


@pytest.mark.parametrize("kind", ["pathlib:Path", "trendbreak.settings:settings"])
def test_only_our_own_data_classes_are_built(kind):
    with pytest.raises(TypeError, match="not plain data"):
        from_plain([kind, {}])
