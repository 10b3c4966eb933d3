"""From a spec's series to the sample that its analysis can take."""

from dataclasses import replace
from typing import Literal

from analytics.errors import InputError
from analytics.preparation import (
    align,
    require_analysable,
    require_length,
    require_regular,
    where_all_present,
    window,
    with_every_error,
)
from analytics.series import Series
from trendbreak.settings import require_within_limit
from trendbreak.sources.load import load_series
from trendbreak.specs.base import SampleSpec, Spec

Takes = Literal["complete", "gaps", "any"]


def load_named_series(spec: Spec) -> dict[str, Series]:
    """Each series of a spec over its whole span, by its path. An error names that path."""
    loaded = {}
    for path, source in spec.named_series().items():
        try:
            loaded[path] = load_series(source)
        except InputError as error:
            raise error.under(path) from error
    return _told_apart(loaded)


def shared_sample(spec: SampleSpec) -> dict[str, Series]:
    """The spec's series on the same periods, from the first that all have to the last."""
    named = load_named_series(spec)
    first = next(iter(named))
    windowed = [window(one, spec.start, spec.end) for one in align(list(named.values()), first)]
    return dict(zip(named, where_all_present(windowed, first), strict=True))


def load_sample(spec: SampleSpec, least: int, takes: Takes) -> dict[str, Series]:
    sample = shared_sample(spec)
    for path, one in sample.items():
        require_within_limit(one.observations, "max_observations", "observations", "start")
        require_length(one, least, "This analysis", path)
        if takes != "any":
            require_regular(one, path)
        require_analysable(one, path, gaps=takes != "complete")
        sample[path] = with_every_error(one, path) if takes == "any" else _unweighted(one)
    return sample


def _unweighted(series: Series) -> Series:
    if series.errors is None:
        return series
    return series.noting(
        f"This method weighs all values of “{series.name}” alike, whatever their stated errors."
    )


def _told_apart(named: dict[str, Series]) -> dict[str, Series]:
    """Series of one name are numbered, so that verdicts and errors can say which they mean."""
    names = [one.name for one in named.values()]
    return {
        path: replace(one, name=f"{one.name} {number}") if names.count(one.name) > 1 else one
        for number, (path, one) in enumerate(named.items(), 1)
    }
