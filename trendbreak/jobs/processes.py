"""Watching processes, on any operating system."""

import logging
import os
import threading
import time
from contextlib import suppress

import psutil


def is_alive(pid: int) -> bool:
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def exit_with(parent: int) -> None:
    """End this process when another does, even one that is killed outright."""

    def watch() -> None:
        while is_alive(parent):
            time.sleep(0.25)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def give_way() -> None:
    """Lower this process's priority, so that pages stay quick while a bootstrap has every core."""
    with suppress(psutil.Error):
        me = psutil.Process()
        me.nice(getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", min(me.nice() + 5, 19)))


def start_logging() -> None:
    logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s")
    logging.getLogger("trendbreak").setLevel(logging.INFO)
