import os
import time
from pathlib import Path
from types import SimpleNamespace

from analytics.errors import InputError
from analytics.progress import report


def compute(spec):
    with Path(spec.folder, f"started-{spec.tag}").open("a") as starts:
        starts.write(f"{os.getpid()}\n")
    hoard = []
    while spec.gate and not Path(spec.folder, spec.gate).exists():
        if spec.act == "hoard" and len(hoard) < 20:
            hoard.append(b"x" * 50_000_000)
        if spec.act != "keep silent":
            report(0.25, "At the gate")
        time.sleep(0.03)
    if spec.act == "refuse":
        raise InputError("The probe refuses.", "act", change={"act": "answer"}, line=7)
    if spec.act == "break":
        raise KeyError("a secret detail")
    return SimpleNamespace(to_dict=lambda: {"tag": spec.tag})


def combine(spec, outcomes):
    return SimpleNamespace(to_dict=lambda: {"cells": [one.result or one.error for one in outcomes]})
