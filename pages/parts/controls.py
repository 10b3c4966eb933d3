"""Controls. Each edits one setting of a spec, and knows nothing else of its page."""

import json
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

import dash_mantine_components as dmc
from dash.development.base_component import Component

from pages.parts.site import SpecDict
from trendbreak.specs.paths import value_at, with_value

Options = Mapping[Any, str] | Sequence[tuple[Any, str]]
"""Each value that a setting may take, with its label. Use pairs where values are objects."""

_TYPING_PAUSE_MS = 450


@dataclass(frozen=True)
class Control:
    """`path` is the setting's dotted path, and unique on its page.

    A control that stands for something other than one setting gives its own `read(spec)` and
    `write(spec, value)`, and any path under the setting whose errors it should show.
    """

    path: str
    label: str
    help: str
    _: KW_ONLY
    read: Callable[[SpecDict], Any] | None = field(default=None, repr=False)
    write: Callable[[SpecDict, Any], SpecDict] | None = field(default=None, repr=False)

    def shown(self, spec: SpecDict) -> Any:
        """What the widget holds for this spec."""
        return self.encode(self.read(spec) if self.read else value_at(spec, self.path))

    def apply(self, spec: SpecDict, held: Any) -> SpecDict:
        value = self.decode(held)
        return self.write(spec, value) if self.write else with_value(spec, self.path, value)

    def encode(self, value: Any) -> Any:
        return value

    def decode(self, held: Any) -> Any:
        return held

    def widget(self, held: Any, error: str | None) -> Component:
        raise NotImplementedError

    def _input(self, held: Any, error: str | None) -> dict[str, Any]:
        return {
            "id": {"control": self.path},
            "value": held,
            "label": self.label,
            "description": self.help or None,
            "error": error,
            "inputWrapperOrder": ["label", "input", "error", "description"],
        }


@dataclass(frozen=True, kw_only=True)
class Number(Control):
    """Empty means None. The spec checks the range: `least` and `most` only stop the arrows."""

    least: float | None = None
    most: float | None = None
    step: float = 1
    percent: bool = False
    placeholder: str = ""

    def encode(self, value: Any) -> Any:
        if value is None:
            return ""
        return round(100 * value, 10) if self.percent else value

    def decode(self, held: Any) -> Any:
        try:
            number = round(float(held) / 100, 12) if self.percent else float(held)
        except (TypeError, ValueError):
            return None
        return int(number) if number.is_integer() else number

    def widget(self, held: Any, error: str | None) -> Component:
        return dmc.NumberInput(
            min=self.least,
            max=self.most,
            step=self.step,
            suffix="%" if self.percent else "",
            placeholder=self.placeholder,
            clampBehavior="none",
            debounce=_TYPING_PAUSE_MS,
            **self._input(held, error),
        )


@dataclass(frozen=True, kw_only=True)
class Slider(Control):
    least: float
    most: float
    step: float

    def widget(self, held: Any, error: str | None) -> Component:
        slider = dmc.Slider(
            id={"control": self.path},
            value=held,
            min=self.least,
            max=self.most,
            step=self.step,
            updatemode="drag",
            thumbLabel=self.label,
            labelAlwaysOn=True,
            mt=34,
            mb=6,
        )
        return dmc.InputWrapper(
            slider,
            label=self.label,
            labelElement="div",
            description=self.help or None,
            error=error,
            inputWrapperOrder=["label", "input", "error", "description"],
        )


@dataclass(frozen=True, kw_only=True)
class Text(Control):
    """A period or other short text, applied on Enter or on leaving the box. Empty means None."""

    placeholder: str = ""

    def encode(self, value: Any) -> Any:
        return "" if value is None else str(value)

    def decode(self, held: Any) -> Any:
        return str(held or "").strip() or None

    def widget(self, held: Any, error: str | None) -> Component:
        return dmc.TextInput(
            placeholder=self.placeholder, debounce=True, **self._input(held, error)
        )


@dataclass(frozen=True, kw_only=True)
class TextList(Text):
    """Periods or numbers, separated by commas or spaces. The spec converts and checks them."""

    def encode(self, value: Any) -> Any:
        return ", ".join(map(str, value or []))

    def decode(self, held: Any) -> Any:
        return re.findall(r"[^\s,;]+", str(held or "").replace("−", "-")) or None


@dataclass(frozen=True, kw_only=True)
class Choice(Control):
    """One of `options`, which `groups` may add to under headings."""

    options: Options = ()
    groups: Mapping[str, Options] = field(default_factory=dict)

    def encode(self, value: Any) -> Any:
        whole = isinstance(value, float) and value.is_integer()
        return json.dumps(int(value) if whole else value, sort_keys=True)

    def decode(self, held: Any) -> Any:
        return json.loads(held or "null")

    def widget(self, held: Any, error: str | None) -> Component:
        return dmc.Select(
            data=self._data([held]),
            allowDeselect=False,
            maxDropdownHeight=340,
            comboboxProps={"keepMounted": False},
            **self._input(held, error),
        )

    def _data(self, held: Sequence[str]) -> list[Any]:
        def items(options: Options) -> list[dict[str, str]]:
            pairs = options.items() if isinstance(options, Mapping) else options
            return [{"value": Choice.encode(self, value), "label": text} for value, text in pairs]

        loose = items(self.options)
        grouped = {name: items(options) for name, options in self.groups.items() if options}
        offered = {item["value"] for group in (loose, *grouped.values()) for item in group}
        # A link may hold a value that the list does not offer, and it must not be lost.
        loose += [{"value": one, "label": one.strip('"')} for one in held if one not in offered]
        return [*loose, *({"group": name, "items": group} for name, group in grouped.items())]


@dataclass(frozen=True, kw_only=True)
class Radios(Choice):
    """One of a few `options`, all in view."""

    def widget(self, held: Any, error: str | None) -> Component:
        radios = [dmc.Radio(size="sm", **option) for option in self._data([held])]
        return dmc.RadioGroup(dmc.Stack(radios, gap=6, mt=4), **self._input(held, error))


@dataclass(frozen=True, kw_only=True)
class Choices(Choice):
    """Any number of `options`, as a list."""

    def encode(self, value: Any) -> Any:
        return [Choice.encode(self, one) for one in value or []]

    def decode(self, held: Any) -> Any:
        return [json.loads(one) for one in held or []]

    def widget(self, held: Any, error: str | None) -> Component:
        return dmc.MultiSelect(
            data=self._data(held), comboboxProps={"keepMounted": False}, **self._input(held, error)
        )


@dataclass(frozen=True)
class Toggle(Control):
    def encode(self, value: Any) -> Any:
        return bool(value)

    def widget(self, held: Any, error: str | None) -> Component:
        return dmc.Switch(
            id={"toggle": self.path},
            checked=held,
            label=self.label,
            description=self.help or None,
            error=error,
        )
