"""Telling a file that was cut off from one whose provider withdrew its last values.

A file cut at the end of a line is still well formed. Only its span gives it away.
"""

from analytics.errors import InputError
from analytics.periods import Period
from analytics.series import Series
from trendbreak.sources.addresses import undated
from trendbreak.sources.copies import first_doubted, newest, today
from trendbreak.sources.entries import Entry
from trendbreak.sources.fetch import Fetched

_YEARS_OFTEN_WITHDRAWN = 1.01


def vetted(series: Series, entry: Entry, fetched: Fetched) -> Series:
    """A series that ends before the newest copy is refused until the provider is seen to mean it.

    The loss of a year is believed if the transfer was whole or comes again the same. A greater
    loss must come again on a later day.
    """
    earlier = newest(entry.id)
    if earlier is None or undated(earlier.address) != undated(entry.address or ""):
        return series
    lost = Period.parse(earlier.end).time - series.end.time
    if lost <= 0:
        return series
    slight = lost < _YEARS_OFTEN_WITHDRAWN
    if not (slight and fetched.framed):
        doubted = first_doubted(entry.id, fetched.content)
        if doubted is None or not (slight or doubted < today()):
            raise InputError(
                f"The file seems cut off: it ends in {series.end}, the earlier one in "
                f"{earlier.end}. It will be taken if the provider sends the same file again"
                f"{'' if slight else ' on a later day'}."
            )
    return series.noting(
        f"This copy of “{series.name}” ends in {series.end}. The one of {earlier.date} ran to "
        f"{earlier.end}: the provider seems to have withdrawn the rest."
    )
