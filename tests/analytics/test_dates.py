from datetime import datetime, timedelta

import numpy as np
import pytest

from analytics.dates import date_text, decimal_year, moment_of, period_of, time_of
from analytics.errors import InputError
from analytics.irregular import ordinals
from analytics.periods import Frequency
from analytics.preparation import window
from analytics.series import Series

DAYS = [datetime(1999, 1, 1) + timedelta(days=day) for day in range(731)]
CORE = Series.at_times(np.arange(5.0), np.array([-8050.5, -8031.2, -8031.1, -7990, -7989.5]))


@pytest.mark.parametrize(
    ("text", "time"),
    [
        ("1963", 1963),
        ("−8031.2", -8031.2),
        ("2000-07-02", 2000.5),
        ("11.7 ka", -9750),
        ("8,200 years BP", -6250),
        ("11.7 ka b2k", -9700),
        ("66 Ma", 1950 - 66e6),
        ("30 years before 1980", 1950),
    ],
)
def test_every_spelling_has_its_time(text, time):
    assert time_of(date_text(text)) == time


@pytest.mark.parametrize("text", ["2001-02-30", "12 years", "1e5", "nan", ""])
def test_other_text_is_no_date(text):
    with pytest.raises(InputError, match="is not a"):
        date_text(text)


def test_days_and_twelfths_fall_in_their_own_month():
    times = np.array([decimal_year(day) for day in DAYS])
    assert [moment_of(time) for time in times] == DAYS
    months = [12 * day.year + day.month - 1 for day in DAYS]
    assert ordinals(times, Frequency.MONTHLY).tolist() == months
    twelfths = (1999 + np.arange(24) / 12).round(4)
    assert ordinals(twelfths, Frequency.MONTHLY).tolist() == sorted(set(months))
    assert str(period_of("1982.0833", Frequency.MONTHLY)) == "1982-02"


def test_a_date_finds_its_observation():
    assert [CORE.position(CORE.date(t)) for t in range(1, 6)] == [1, 2, 3, 4, 5]
    assert [CORE.position(date) for date in ("-8032", "-8045.0", "9,940 years BP")] == [3, 1, 4]
    with pytest.raises(InputError, match="outside the sample"):
        CORE.position("-7000")


def test_a_window_of_irregular_times_holds_both_its_ends():
    assert window(CORE, "-8031.2", "-7990.0").values.tolist() == [1, 2, 3]
    assert window(CORE, "-9000", "-7990").values.tolist() == [0, 1, 2, 3, 4]
    for start, end, cause in (("0", None, "outside"), ("-8020", "-8010", "no values")):
        with pytest.raises(InputError, match=cause):
            window(CORE, start, end)
