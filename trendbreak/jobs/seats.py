"""What each worker process of one machine is doing, in memory that they share.

The last seat is an extra one, for a job lighter than all those running, so that a quick job never
waits behind long ones.
"""

import ctypes
import multiprocessing
from collections.abc import Callable

from trendbreak.jobs import ledger
from trendbreak.jobs.orders import Weight
from trendbreak.jobs.status import Ending
from trendbreak.settings import worker_count

IDLE = -1


class Seat(ctypes.Structure):
    _fields_ = (
        ("ticket", ctypes.c_wchar * 80),
        ("process", ctypes.c_wchar * 128),
        ("weight", ctypes.c_int),
    )

    def vacate(self) -> None:
        self.ticket, self.weight = "", IDLE

    def hand_back(self, weight: Weight, dispatch: ledger.Dispatch) -> None:
        id = ledger.job_of(self.ticket)
        ledger.change(lambda jobs: jobs.hand_back(id, self.process, weight), dispatch)

    def bury(self, ending: Ending | None, dispatch: ledger.Dispatch) -> None:
        """Its process has died. With no `ending`, it was stopped, and its job goes back in line."""
        if ending is None:
            return self.hand_back(Weight.INSTANT, dispatch)
        id = ledger.job_of(self.ticket)
        return ledger.change(lambda jobs: jobs.release(id, self.process, ending), dispatch)


class Seats:
    def __init__(self) -> None:
        self.extra = worker_count()
        self.all = multiprocessing.RawArray(Seat, [("", "", IDLE)] * (self.extra + 1))

    def open_to_extra(self) -> list[Weight]:
        lightest = min(Weight.LONG, *(seat.weight for seat in self.all[: self.extra]))
        return [weight for weight in Weight if weight < lightest]

    def give_way(
        self, number: int, is_waiting: Callable[[Weight], object], dispatch: ledger.Dispatch
    ) -> None:
        """A job that has proved long in the extra seat leaves it when a lighter one waits."""
        is_in_the_way = number == self.extra and self.all[number].weight >= Weight.LONG
        if is_in_the_way and any(map(is_waiting, self.open_to_extra())):
            self.all[number].hand_back(Weight.LONG, dispatch)
