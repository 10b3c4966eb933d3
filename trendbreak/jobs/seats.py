"""What each worker process of one machine is doing, in memory that they share.

The last seat is an extra one, for a job lighter than all those running, so that a quick job never
waits behind long ones.
"""

import ctypes
import multiprocessing

from trendbreak.jobs.orders import Weight
from trendbreak.settings import worker_count

IDLE = -1


class Seat(ctypes.Structure):
    _fields_ = (
        ("ticket", ctypes.c_wchar * 48),
        ("process", ctypes.c_wchar * 128),
        ("weight", ctypes.c_int),
    )

    def vacate(self) -> None:
        self.ticket, self.weight = "", IDLE


class Seats:
    def __init__(self) -> None:
        self.extra = worker_count()
        self.all = multiprocessing.RawArray(Seat, [("", "", IDLE)] * (self.extra + 1))

    def open_to_extra(self) -> list[Weight]:
        lightest = min(Weight.LONG, *(seat.weight for seat in self.all[: self.extra]))
        return [weight for weight in Weight if weight < lightest]

    def giving_way_to(self, number: int) -> list[Weight]:
        """A job that has proved long in the extra seat leaves it when one of these waits."""
        is_in_the_way = number == self.extra and self.all[number].weight >= Weight.LONG
        return self.open_to_extra() if is_in_the_way else []
