"""Short ways to read a text and to see why one is refused."""

import pytest

from analytics.errors import InputError
from trendbreak.sources.readers import ReadOptions, read


@pytest.fixture(scope="session")
def reading():
    def of(content, **options):
        data = content.encode() if isinstance(content, str) else content
        return read(data, ReadOptions(**options), "file")

    return of


@pytest.fixture(scope="session")
def found(reading):
    """One series as its first period and its values, with None for a missing one."""

    def of(content, column=None, **options):
        series = reading(content, **options).series(column)
        return str(series.start), [None if one != one else one for one in series.values.tolist()]

    return of


@pytest.fixture(scope="session")
def refusal(reading):
    def of(content, **options):
        with pytest.raises(InputError) as caught:
            reading(content, **options)
        return caught.value

    return of
