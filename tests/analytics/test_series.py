import numpy as np
import pytest

from analytics.errors import InputError
from analytics.periods import Period
from analytics.preparation import align, require_analysable, window
from analytics.series import Series


def series(values, start="1990", name="y"):
    return Series(np.array(values, dtype=float), Period.parse(start), name)


def test_dates_count_from_one_and_a_year_means_its_end():
    monthly = series(range(30), "1990-03")
    assert (monthly.date(1), monthly.date(30)) == ("1990-03", "1992-08")
    assert (monthly.position("1990-03"), monthly.position("1990")) == (1, 10)


@pytest.mark.parametrize(("date", "cause"), [("1989", "outside"), ("1991-02", "is a month")])
def test_a_date_that_the_series_lacks_is_refused(date, cause):
    with pytest.raises(InputError, match=cause):
        series(range(5)).position(date)


def test_the_hash_follows_values_and_dates_but_not_names():
    plain = series([1, np.nan, 3]).content_hash
    assert series([1, -np.nan, 3], name="other").content_hash == plain
    assert series([1, np.nan, 3], "1991").content_hash != plain
    assert series([1, 2, 3]).content_hash != plain


def test_series_are_aligned_on_the_calendar():
    first, second = align([series([np.nan, 1, 2, 3, 4]), series([7, 8, 9, 10, np.nan], "1989")])
    assert (str(first.start), str(second.start)) == ("1991", "1991")
    assert (first.values.tolist(), second.values.tolist()) == ([1, 2], [9, 10])


@pytest.mark.parametrize(
    ("start", "cause"),
    [("1990-01", "Add the step annual_mean to “z”"), ("2000", "“y” ends in 1992")],
)
def test_series_that_cannot_be_aligned_say_why(start, cause):
    with pytest.raises(InputError, match=cause):
        align([series([1, 2, 3]), series([1, 2, 3], start, "z")])


def test_a_year_in_a_window_stands_for_its_months():
    cut = window(series(range(30), "1990-03"), "1990", "1991")
    assert (str(cut.start), str(cut.end)) == ("1990-03", "1991-12")


@pytest.mark.parametrize(
    ("start", "end", "field"),
    [("1980", None, "start"), (None, "2001", "end"), ("1993", "1991", "start")],
)
def test_a_bad_window_names_its_setting(start, end, field):
    with pytest.raises(InputError) as refusal:
        window(series(range(5)), start, end)
    assert refusal.value.field == field


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ([1, 2, np.nan, 4], "a gap of 1 year .1992"),
        ([1, np.inf, 3], "infinite in 1991"),
        ([2, 2, 2], "constant"),
        ([1, 2], "at least 3"),
        ([1e200, 2, 3], "step scale"),
    ],
)
def test_what_cannot_be_analysed(values, cause):
    with pytest.raises(InputError, match=cause):
        require_analysable(series(values))
