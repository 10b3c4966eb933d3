"""Shares the names `analytics`, `app` and `pages` with a user's own modules.

In a checkout, Python finds these three by itself and they keep their names. Otherwise each is
loaded inside the package, as `trendbreak._app.analytics` and so on. Trendbreak's own `import`
statements are then sent there, and anyone else's only if they have no module of that name.
Nothing is added to `sys.path`.
"""

import builtins
import sys
from collections.abc import Mapping, Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import find_spec
from pathlib import Path
from types import ModuleType
from typing import Any

from trendbreak.locations import ROOT

_INSIDE = "trendbreak._app"
_FILES = {"analytics": "analytics/__init__.py", "app": "app.py", "pages": "pages/__init__.py"}


def _is_ours(name: str, file: str | None) -> bool:
    return file is not None and Path(file).resolve() == (ROOT / _FILES[name]).resolve()


def _keeps_its_name(name: str) -> bool:
    if name in sys.modules:
        return _is_ours(name, getattr(sys.modules[name], "__file__", None))
    return _is_ours(name, getattr(find_spec(name), "origin", None))


_MOVED_INSIDE = frozenset(name for name in _FILES if not _keeps_its_name(name))


def own_name(name: str) -> str:
    """The name under which one of Trendbreak's modules is loaded, for `import_module`."""
    return f"{_INSIDE}.{name}" if name.partition(".")[0] in _MOVED_INSIDE else name


def _own_import(
    name: str,
    globals: Mapping[str, Any] | None = None,
    locals: Mapping[str, Any] | None = None,
    fromlist: Sequence[str] | None = (),
    level: int = 0,
) -> ModuleType:
    if level or own_name(name) == name:
        return builtins.__import__(name, globals, locals, fromlist, level)
    module = builtins.__import__(own_name(name), globals, locals, fromlist)
    return module if fromlist else sys.modules[own_name(name.partition(".")[0])]


class _OwnSource(SourceFileLoader):
    """An `import` statement calls the `__import__` in its module's own builtins."""

    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__builtins__"] = vars(builtins) | {"__import__": _own_import}
        super().exec_module(module)


class _SecondName(Loader):
    def __init__(self, first_name: str) -> None:
        self.first_name = first_name

    def exec_module(self, module: ModuleType) -> None:
        # An import returns whatever `sys.modules` holds once the loader has run.
        sys.modules[module.__name__] = import_module(self.first_name)


class _Finder(MetaPathFinder):
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name == _INSIDE:
            package = ModuleSpec(name, None, is_package=True)
            package.submodule_search_locations = [str(ROOT)]
            return package
        plain = name.removeprefix(f"{_INSIDE}.")
        top = plain.partition(".")[0]
        if top != "trendbreak" and top not in _FILES:
            return None
        if name == plain and top in _MOVED_INSIDE and self._is_the_users(name, path):
            return None
        if name != (first_name := own_name(plain)):  # one module, so that its classes are one too
            return find_spec(first_name) and ModuleSpec(name, _SecondName(first_name))
        spec = PathFinder.find_spec(name, path) if _MOVED_INSIDE else None
        if spec and isinstance(spec.loader, SourceFileLoader):
            spec.loader = _OwnSource(name, spec.loader.path)
        return spec

    def _is_the_users(self, name: str, path: Sequence[str] | None) -> bool:
        if parent := name.rpartition(".")[0]:
            if sys.modules.get(parent) is sys.modules.get(own_name(parent)):
                return False
            is_bare_folder = not getattr(sys.modules.get(parent), "__file__", None)
            return not is_bare_folder or PathFinder.find_spec(name, path) is not None
        found = (other.find_spec(name, None) for other in sys.meta_path if other is not self)
        if (spec := next(filter(None, found), None)) is None:
            return False
        if spec.loader is not None:
            return not _is_ours(name, spec.origin)
        # Python takes any folder for a package, even one that holds only data.
        folders = map(Path, spec.submodule_search_locations or [])
        return any(any(folder.rglob("*.py")) for folder in folders)


sys.meta_path.insert(0, _Finder())
