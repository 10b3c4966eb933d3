"""A result as a paragraph for a paper's methods section, with its settings and its references."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from analytics.errors import InputError
from trendbreak.fields.catalog import field_entry
from trendbreak.presentation import words
from trendbreak.presentation.labels import setting_label, step_labels, value_label
from trendbreak.presentation.view import View
from trendbreak.registry import find_analysis
from trendbreak.result_data import ResultData
from trendbreak.sources import catalog
from trendbreak.specs.base import PAPERS_SETTINGS, SampleSpec
from trendbreak.specs.parse import parse_spec

_NOISES = {
    "slow": "Uncertainty allows for slow natural swings in the noise as well as for its short "
    "memory.",
    "short": "The noise was taken to have a short memory only.",
}
_SAID_IN_WORDS = ("analysis", "version", "start", "end", "level", "noise", "draws", "seed")
_OF_A_MAPS_VIEW = ("field", "false_discovery_rate", "show", "centre", "point", "box")


@dataclass(frozen=True)
class MethodsText:
    paragraph: str
    references: list[str]

    def __str__(self) -> str:
        return "\n\n".join([self.paragraph, *self.references])


def methods_text(result: ResultData, view: View) -> MethodsText | None:
    """None for a simulation, which no paper would report as its analysis of data."""
    spec = parse_spec(result.spec.get("base", result.spec), allow_files=True)
    if not isinstance(spec, SampleSpec) or not result.sample.observations:
        return None
    sentences = [
        _data(result, spec),
        view.methods or f"We asked: “{find_analysis(spec.analysis).question}”",
        *_uncertainty(spec),
        _settings(spec, varied=result.spec.get("vary", {})),
        f"We used Trendbreak {result.provenance.version}.",
    ]
    references = [*view.account.citation.splitlines(), *_data_citations(spec)]
    return MethodsText(" ".join(filter(None, sentences)), list(dict.fromkeys(references)))


def _data(result: ResultData, spec: SampleSpec) -> str:
    origins, sample = result.provenance.series, result.sample
    named = list(spec.named_series().values())
    steps = [step_labels(one.model_dump(mode="json")) for one in named]
    if len(steps) != len(origins):
        steps = [[] for _ in origins]
    series = []
    for origin, applied in zip(origins, steps, strict=True):
        about = "; ".join(filter(None, [origin.source, ", then ".join(applied)]))
        series.append(f"“{origin.name}”" + f" ({about})" * bool(about))
    spacing = "" if sample.irregular_times else f"{sample.frequency.adjective} "
    first, last = (words.when(date, sample) for date in (sample.start, sample.end))
    return (
        f"We analysed {words.listed(series) or 'the data'} from {first} to {last} "
        f"({sample.observations:,} {spacing}values)."
    )


def _uncertainty(spec: SampleSpec) -> Iterator[str]:
    yield _NOISES.get(getattr(spec, "noise", ""), "")
    tests = f", and tests at {words.percent(round(1 - spec.level, 12))}"
    is_map = hasattr(spec, "false_discovery_rate")
    yield f"Intervals are at the {words.percent(spec.level)} level{'' if is_map else tests}."
    if draws := getattr(spec, "draws", 0):
        yield f"Simulations took {draws:,} draws (seed {getattr(spec, 'seed', 0)})."


def _settings(spec: SampleSpec, varied: dict[str, Any]) -> str:
    left_out = {*_SAID_IN_WORDS, *varied, *(path.split(".")[0] for path in spec.named_series())}
    left_out.update(_OF_A_MAPS_VIEW)
    if getattr(spec, "noise", None) == "slow":
        left_out.update(PAPERS_SETTINGS)
    listed = [
        f"{setting_label(name, capital=False)}: {value_label(name, value)}"
        for name, value in spec.to_dict().items()
        if name not in left_out and value is not None and value is not False and value != []
    ]
    return f"The other settings were {'; '.join(listed)}." if listed else ""


def _data_citations(spec: SampleSpec) -> Iterator[str]:
    for series in spec.named_series().values():
        for part in series.parts():
            with suppress(InputError):  # a stored copy outlives its entry
                if part.catalog and (citation := catalog.entry(part.catalog).citation):
                    yield citation
    for field in spec.gridded_fields():
        with suppress(InputError):
            if field.catalog and (citation := field_entry(field.catalog).citation):
                yield citation
