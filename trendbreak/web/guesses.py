"""The limit on wrong passwords from one address, shared by all web processes."""

import math
import time

from trendbreak.settings import settings
from trendbreak.storage import StorageError, job_state
from trendbreak.storage.store import Transaction
from trendbreak.web.visitors import network

WINDOW_SECONDS = 60
_KEY = "guesses"

Guesses = list[tuple[str, float]]

_unstored: Guesses = []  # a full disk must not lift the limit


def seconds_to_wait(address: str) -> int:
    known = _recent([*job_state().get_json(_KEY, []), *_unstored])
    own = sorted(when for who, when in known if who == network(address))
    if len(own) < settings().max_guesses:
        return 0
    return max(math.ceil(own[-settings().max_guesses] + WINDOW_SECONDS - time.time()), 1)


def count_wrong_guess(address: str) -> None:
    guess = (network(address), time.time())

    def add(transaction: Transaction) -> None:
        transaction.write(_KEY, [*_recent(transaction.read(_KEY, [])), guess])

    try:
        job_state().transact(add)
    except StorageError:
        _unstored[:] = [*_recent(_unstored), guess]


def _recent(guesses: Guesses) -> Guesses:
    return [(who, when) for who, when in guesses if when > time.time() - WINDOW_SECONDS]
