import pytest
from hypothesis import given
from hypothesis import strategies as st

from analytics.errors import InputError
from analytics.periods import Frequency, Period

periods = st.builds(Period, st.integers(-200_000, 40_000), st.sampled_from(Frequency))


@given(periods)
def test_a_period_reads_back_from_its_text(period):
    assert Period.parse(str(period)) == period


@pytest.mark.parametrize(
    ("text", "following"),
    [("-1", "0"), ("−44", "-43"), ("1972q4", "1973Q1"), ("1998-12", "1999-01"), ("-1-12", "0-01")],
)
def test_the_next_period(text, following):
    assert str(Period.parse(text).shifted(1)) == following


@pytest.mark.parametrize("text", ["", "1998-13", "1972Q5", "1998.5", "May 1998", "1998-01-15"])
def test_other_text_is_refused_with_examples(text):
    with pytest.raises(InputError, match="1972Q3") as refusal:
        Period.parse(text, "start")
    assert refusal.value.field == "start"


@given(st.integers(-9000, 3000), st.sampled_from(Frequency))
def test_a_year_covers_its_parts(number, frequency):
    year = Period.of(number)
    first, last = year.first(frequency), year.last(frequency)
    assert (first.year, first.part, last.year, last.part) == (number, 1, number, frequency)
    assert first.last(Frequency.ANNUAL) == last.first(Frequency.ANNUAL) == year
