"""Each released name is still in its old place, and takes its old arguments.

A line of `names.txt` has a module, and then its public names and their members. An argument that
ends in "=" was optional, and those after "*" were keywords only.
"""

import inspect
from functools import reduce
from importlib import import_module
from pathlib import Path

import pytest

RELEASED = [
    (module, *entry.rstrip(")").partition("("))
    for file in sorted(Path(__file__).parent.glob("version-*/names.txt"))
    for module, *entries in map(str.split, file.read_text("utf-8").splitlines())
    for entry in entries
]

SCHEDULER = """
    board:Board hosted:CeleryWorkers local:LocalWorkers local:log queue:Job queue:Node queue:Queue
    queue:Run service:Workers supervisor:Supervisor supervisor:log tasks:prepare worker:Worker
    worker:start worker:take_job
"""

# Parts of machinery that was replaced, which did nothing for a program outside it.
REPLACED = (
    *(f"trendbreak.jobs.{name}" for name in SCHEDULER.split()),
    "pages.parts.shell:show_page",  # called by Dash
    "trendbreak.sources.readers.blocks:Block",  # made by `find_blocks` alone
    "trendbreak.sources.readers.grid:Grid.require_even_rows",  # uneven rows are now read
    "trendbreak.sources.readers.grid:Grid.ends_short",
)


def fault(module, name, arguments):
    *owners, last = name.split(".")
    owner = reduce(lambda outer, inner: getattr(outer, inner, None), owners, import_module(module))
    if not hasattr(owner, last):
        declared = [getattr(one, "__annotations__", ()) for one in getattr(owner, "__mro__", ())]
        return None if any(last in names for names in declared) else "is gone"
    if arguments is None:
        return None
    found = getattr(owner, last)
    signature = inspect.signature(getattr(found, "py_func", found))
    ordered, _, keywords = (part.replace(",", " ").split() for part in arguments.partition("*"))
    names = [one.rstrip("=") for one in ordered]
    public = [one for one in [*ordered, *keywords] if not one.startswith("_")]
    if len(public) == len(ordered + keywords):
        if list(signature.parameters)[: len(names)] != names:
            return f"now takes {signature}"
        try:
            signature.bind(*names, **{one.rstrip("="): None for one in keywords})
            signature.bind(**{one: None for one in public if not one.endswith("=")})
        except TypeError as error:
            return str(error)
    return None


def test_every_released_name_takes_its_old_arguments():
    assert len(RELEASED) > 2000
    faults = {
        f"{module}:{name}": fault(module, name, arguments if is_called else None)
        for module, name, is_called, arguments in RELEASED
        if not f"{module}:{name}".startswith(REPLACED)
    }
    assert {name: said for name, said in faults.items() if said} == {}


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("never_was", None),
        ("Period.never_was", None),
        ("Period", "frequency,ordinal"),
        ("Period", "ordinal,frequency,*,another="),
        ("Period", "ordinal="),
    ],
)
def test_a_break_would_be_noticed(name, arguments):
    assert fault("analytics.periods", "Period", "ordinal,frequency") is None
    assert fault("analytics.periods", name, arguments)
