"""Every released module can still be imported from where it was."""

from importlib import import_module
from pathlib import Path

import pytest

RELEASED = (Path(__file__).parent / "version-1" / "modules.txt").read_text().split()


def test_every_released_module_imports():
    assert len(RELEASED) > 200
    assert all(import_module(name).__file__ for name in RELEASED)


def test_an_old_path_gives_the_moved_module_itself():
    from trendbreak.sources.readers.grid import Grid

    from trendbreak.sources.readers import grid
    from trendbreak.sources.readers.tables import packing

    assert grid is packing
    assert Grid is packing.PackedRows
    assert packing.__spec__.name == "trendbreak.sources.readers.tables.packing"
    with pytest.raises(ModuleNotFoundError):
        import_module("trendbreak.sources.readers.never_was")
