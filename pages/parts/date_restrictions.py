"""Controls that build restrictions on break dates from plain choices, without a matrix."""

from functools import partial
from typing import Any

from pages.parts.controls import Choice, Choices, Number, Text
from pages.parts.form import Action, Group, Item, Row
from pages.parts.site import SpecDict
from trendbreak.presentation.labels import series_label
from trendbreak.specs.paths import with_value

KINDS = {
    "common": "Chosen breaks are common",
    "lag": "A fixed lag between two",
    "date": "A break on a given date",
    "linear": "A weighted sum of dates",
}


def break_options(spec: SpecDict) -> list[tuple[list[int], str]]:
    """Every break of the system, as [series, break] and in words."""
    return [
        ([index, order], series_label(series) + (f", break {order + 1}" if count > 1 else ""))
        for index, (series, count) in enumerate(zip(spec["series"], spec["breaks"], strict=False))
        for order in range(count)
    ]


def hypothesis_controls(spec: SpecDict) -> list[Item]:
    def switched(spec: SpecDict, own: bool) -> SpecDict:
        return spec | {"hypothesis": [_new(spec, "common")] if own else "common"}

    def with_another(spec: SpecDict) -> SpecDict:
        return spec | {"hypothesis": [*spec["hypothesis"], _new(spec, "lag")]}

    own = spec["hypothesis"] != "common"
    choice = Choice(
        "hypothesis",
        "Hypothesis",
        "What is tested. Common: series with equally many breaks share all of their dates.",
        options={False: "All breaks are common", True: "My own restrictions"},
        read=lambda _: own,
        write=switched,
    )
    if not own:
        return [choice]
    groups = [_restriction(spec, index) for index in range(len(spec["hypothesis"]))]
    return [choice, *groups, Row([Action("add restriction", "Add restriction", with_another)])]


def pair_controls(spec: SpecDict) -> list[Item]:
    """Which two dates the lag and the likelihood surface are about."""
    options = break_options(spec)
    if len(options) < 3:
        return []
    pairs = [
        ([first, second], f"{one} and {other}")
        for at, (first, one) in enumerate(options)
        for second, other in options[at + 1 :]
    ]
    help = "The two dates whose lag and likelihood surface are shown."
    return [Choice("pair", "Pair of dates", help, options=[(None, "The first compared"), *pairs])]


def _new(spec: SpecDict, kind: str) -> dict[str, Any]:
    """A restriction of this kind on the first breaks of two series, where there are two."""
    every = [value for value, _ in break_options(spec)]
    first, second, *_ = *sorted(every, key=lambda value: value[1]), [0, 0], [1, 0]
    settings: dict[str, dict[str, Any]] = {
        "common": {"breaks": [first, second]},
        "lag": {"first": second, "second": first, "periods": 5},
        "date": {"of": first, "date": None},
        "linear": {"weights": [(one == first) - (one == second) for one in every], "value": 0},
    }
    return {"kind": kind, **settings[kind]}


def _restriction(spec: SpecDict, index: int) -> Group:
    def without(spec: SpecDict) -> SpecDict:
        rest = [one for at, one in enumerate(spec["hypothesis"]) if at != index]
        return spec | {"hypothesis": rest or "common"}

    path, kind = f"hypothesis.{index}", spec["hypothesis"][index]["kind"]
    choice = Choice(
        path,
        "Kind",
        "All restrictions are tested together.",
        options=KINDS,
        read=lambda _: kind,
        write=lambda spec, chosen: with_value(spec, path, _new(spec, chosen)),
    )
    remove = Action(f"remove {path}", "Remove", without)
    return Group(f"Restriction {index + 1}", [choice, *_settings(spec, index, kind), remove])


def _settings(spec: SpecDict, index: int, kind: str) -> list[Item]:
    path, options = f"hypothesis.{index}", break_options(spec)
    if kind == "common":
        return [Choices(f"{path}.breaks", "Breaks", "These fall on one date.", options=options)]
    if kind == "lag":
        return [
            Choice(f"{path}.first", "Leading break", "The lag counts from here.", options=options),
            Choice(
                f"{path}.second", "Following break", "It comes that much later.", options=options
            ),
            Number(f"{path}.periods", "Lag", "In periods. A negative lag means earlier."),
        ]
    if kind == "date":
        return [
            Choice(f"{path}.of", "Break", "The break whose date is given.", options=options),
            Text(
                f"{path}.date", "Date", "The old slope's last period.", placeholder="Such as 1963"
            ),
        ]

    def weights(spec: SpecDict) -> list[Any]:
        """One for each break that the system now has."""
        return [*spec["hypothesis"][index]["weights"], *[0] * len(options)][: len(options)]

    def weight(at: int, spec: SpecDict) -> Any:
        return weights(spec)[at]

    def with_weight(at: int, spec: SpecDict, value: Any) -> SpecDict:
        return with_value(spec, f"{path}.weights", with_value(weights(spec), str(at), value))

    return [
        *(
            Number(
                f"{path}.weights.{at}",
                f"Weight of {label}",
                "Multiplies this date, as a share of the sample.",
                read=partial(weight, at),
                write=partial(with_weight, at),
            )
            for at, (_, label) in enumerate(options)
        ),
        Number(f"{path}.value", "Sum", "What the weighted shares add up to.", step=0.05),
    ]
