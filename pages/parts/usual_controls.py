"""The controls for settings that several analyses have."""

from analytics.errors import InputError
from pages.parts.controls import Choice, Control, Number, Radios, Text
from pages.parts.form import Fold, Group, Item, Row
from pages.parts.site import SpecDict
from trendbreak.inputs import load_named_series
from trendbreak.settings import settings
from trendbreak.specs.parse import parse_spec

KERNELS = {
    "quadratic_spectral": "Quadratic spectral",
    "bartlett": "Bartlett",
    "parzen": "Parzen",
    "daniell": "Daniell",
    "tukey_hanning": "Tukey–Hanning",
}
NOISES = {"slow": "Allow for slow natural swings", "short": "Short memory only, as in the papers"}
SEASONS = [("auto", "Allow for it if there is one"), (True, "Allow for it"), (False, "Ignore it")]
_BANDWIDTHS = {"andrews": "andrews", "lags": {"lags": 4}, "b": {"b": 0.1}}


def sample_window() -> Item:
    return Row(
        [
            Text("start", "From", "Or drag across the plot.", placeholder="First period"),
            Text("end", "To", "As 2024 or 2024-12.", placeholder="Last period"),
        ]
    )


def break_count(path: str, label: str, help: str, *, automatic: bool = False) -> Control:
    counts = {count: str(count) for count in range(settings().max_breaks + 1)}
    choose = [("auto", "Choose for me")] * automatic
    return Choice(path, label, help, options=[*choose, *counts.items()])


def trimming(help: str = "The shortest regime, as a share of the sample.") -> Control:
    return Number("trim", "Trimming", help, percent=True, least=0, most=50)


def confidence_level() -> Control:
    return Number(
        "level",
        "Confidence level",
        "Of intervals and sets. Tests reject at 100% minus this.",
        percent=True,
        least=50,
        most=99.9,
    )


def bootstrap() -> Item:
    return Row(
        [
            Number("draws", "Bootstrap draws", "0 skips the bootstrap.", least=0, step=500),
            Number("seed", "Seed", "Same seed, same answer.", least=0),
        ]
    )


def noise(spec: SpecDict, *papers_controls: Item) -> list[Item]:
    """The noise and the season. The controls of the papers' treatment show when it is chosen."""
    if "noise" not in spec:
        return [Fold("The noise", papers_controls) if papers_controls else None]
    help = "Climate drifts for decades by itself, and that can pass for a change."
    shown = spec["noise"] == "short" and any(papers_controls)
    return [
        Radios("noise", "Noise", help, options=NOISES),
        Group("The papers' treatment", papers_controls) if shown else None,
        _season(spec),
    ]


def _season(spec: SpecDict) -> Control | None:
    try:
        if all(series.frequency == 1 for series in load_named_series(parse_spec(spec)).values()):
            return None
    except InputError:  # this setting may be the way out
        pass
    help = "Each month or quarter gets a level of its own."
    return Choice("seasonal", "Seasonal cycle", help, options=SEASONS)


def long_run_variance(spec: SpecDict) -> list[Item]:
    """The kernel and its bandwidth."""
    bandwidth = spec["bandwidth"]
    rule = bandwidth if isinstance(bandwidth, str) else next(iter(bandwidth))
    amounts = {
        "lags": Number("bandwidth.lags", "Lags", "The bandwidth M, in periods.", least=0),
        "b": Number("bandwidth.b", "Share b", "M over the sample's length.", most=1, step=0.05),
    }
    return [
        Choice("kernel", "Kernel", "How autocovariances are weighted by lag.", options=KERNELS),
        Choice(
            "bandwidth",
            "Bandwidth",
            "How far serial correlation is taken to reach.",
            options={
                "andrews": "From the data (Andrews)",
                "lags": "A number of lags",
                "b": "A share of the sample",
            },
            read=lambda _: rule,
            write=lambda spec, chosen: spec | {"bandwidth": _BANDWIDTHS[chosen]},
        ),
        amounts.get(rule),
    ]
