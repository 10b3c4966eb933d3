"""Keeps a released module importable from its old path after it has moved."""

import sys
from collections.abc import Mapping
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from importlib.util import find_spec, resolve_name
from types import CodeType, ModuleType

_NEW_PATHS: dict[str, str] = {}


def keep_old_paths(package: str, moves: Mapping[str, str]) -> None:
    """Call it in the old parent's `__init__.py`, with each old name and its new path.

    A new path that starts with a dot is relative to the package. Nothing is imported until an old
    path is asked for, and both paths then give the same module.
    """
    for old, new in moves.items():
        if new.startswith("analytics."):  # an installed copy loads this package under another name
            new = f"{__package__}{new.removeprefix('analytics')}"
        _NEW_PATHS[f"{package}.{old}"] = resolve_name(new, package)


class _OldPaths(MetaPathFinder, Loader):
    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in _NEW_PATHS else None

    def exec_module(self, module: ModuleType) -> None:
        # An import returns whatever `sys.modules` holds once the loader has run.
        sys.modules[module.__name__] = import_module(_NEW_PATHS[module.__name__])

    def get_code(self, name: str) -> CodeType:
        """So that `python -m` runs a module by its old path too."""
        return find_spec(new := _NEW_PATHS[name]).loader.get_code(new)  # type: ignore[union-attr]


sys.meta_path.append(_OldPaths())
