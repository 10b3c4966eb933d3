"""Trendbreak's own data classes as JSON and back. Unlike a pickle, it can build nothing else."""

import base64
import dataclasses
from collections.abc import Mapping
from enum import Enum
from functools import cache
from importlib import import_module
from typing import Any

import numpy as np
from pydantic import BaseModel

_OWN_PACKAGES = ("analytics.", "trendbreak.")
_COLLECTIONS = {kind.__name__: kind for kind in (list, tuple, set, frozenset)}


def to_plain(value: Any) -> Any:
    """Anything but a JSON scalar becomes a pair of its kind and its content."""
    kind = f"{type(value).__module__}:{type(value).__name__}"
    if isinstance(value, Enum):
        return [kind, value.name]
    if isinstance(value, BaseModel):
        return [kind, value.model_dump(mode="json")]
    if isinstance(value, np.ndarray):
        return ["array", [value.dtype.str, value.shape, base64.b64encode(value.tobytes()).decode()]]
    if isinstance(value, np.generic):
        return to_plain(value.item())
    if isinstance(value, float) and not np.isfinite(value):
        return ["float", str(value)]
    if dataclasses.is_dataclass(value):
        names = [field.name for field in dataclasses.fields(value) if field.init]
        return [kind, {name: to_plain(getattr(value, name)) for name in names}]
    if isinstance(value, tuple) and hasattr(value, "_asdict"):
        return [kind, {name: to_plain(one) for name, one in value._asdict().items()}]
    if isinstance(value, Mapping):
        return ["dict", [[to_plain(key), to_plain(one)] for key, one in value.items()]]
    if isinstance(value, list | tuple | set | frozenset):
        return [type(value).__name__, [to_plain(one) for one in value]]
    if value is None or isinstance(value, str | int | float):
        return value
    raise TypeError(f"{kind} is not plain data")


def from_plain(plain: Any) -> Any:
    match plain:
        case ["array", [dtype, shape, content]]:
            return np.frombuffer(base64.b64decode(content), dtype).reshape(shape).copy()
        case ["float", text]:
            return float(text)
        case ["dict", pairs]:
            return {from_plain(key): from_plain(one) for key, one in pairs}
        case [kind, items] if kind in _COLLECTIONS:
            return _COLLECTIONS[kind](map(from_plain, items))
        case [kind, content]:
            return _built(kind, content)
    return plain


@cache
def own(name: str) -> Any:
    """What `module:name` stands for, if that is one of Trendbreak's modules."""
    module, _, inner = name.partition(":")
    return getattr(import_module(module), inner) if module.startswith(_OWN_PACKAGES) else None


def _built(name: str, content: Any) -> Any:
    if isinstance(kind := own(name), type):
        if issubclass(kind, Enum):
            return kind[content]
        if issubclass(kind, BaseModel):
            return kind.model_validate(content)
        if dataclasses.is_dataclass(kind) or issubclass(kind, tuple):
            return kind(**{key: from_plain(one) for key, one in content.items()})
    raise TypeError(f"{name} is not plain data")
