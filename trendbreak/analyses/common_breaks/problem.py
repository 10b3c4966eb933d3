"""A spec's series as a system in standard units, and its fits in the series' own terms."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.common_breaks.assumptions import weakest_mix as weakest_mix  # released here
from analytics.common_breaks.bootstrap import SystemWorld, papers_resampling
from analytics.common_breaks.system import Samples, System
from analytics.common_breaks.units import regime_slopes, standard_sample
from analytics.noise.choice import Resampling
from analytics.series import Series
from trendbreak.analyses.common_breaks import refusals
from trendbreak.analyses.common_breaks.drawn import bootstrap_record
from trendbreak.analyses.common_breaks.refusals import quoted as quoted  # released here
from trendbreak.analyses.common_breaks.result import Bootstrap, Break
from trendbreak.analyses.common_breaks.spec import SystemSpec
from trendbreak.inputs import Inputs
from trendbreak.presentation import words

_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth")


@dataclass(frozen=True, eq=False)
class SystemProblem:
    """`sample` holds each series net of its line and divided by its entry in `scales`.

    `scanned` is the number of equations that are tried with one more break, and `strays` are the
    dates of stray values.
    """

    spec: SystemSpec
    series: list[Series]
    system: System
    sample: Samples
    scales: Floats
    scanned: int = 0
    strays: Sequence[str] = ()

    @property
    def short_resampling(self) -> Resampling:
        order = self.spec.ar_order
        if order == "auto" and self.series[0].frequency == 1:
            order = 1
        return papers_resampling(
            self.spec.draws, self.spec.seed, order if isinstance(order, int) else "auto"
        )

    @property
    def resampling(self) -> Resampling:
        return replace(self.short_resampling, noise=self.spec.noise)

    @property
    def period(self) -> str:
        """As it opens a sentence."""
        return f"From {self.when(self.date(1))} to {self.when(self.date(self.system.length))}"

    def when(self, *dates: str) -> str:
        """As a reader would say them, which for some records is as ages."""
        return words.listed([words.when(date, self.series[0]) for date in dates])

    def date(self, t: int) -> str:
        return self.series[0].date(int(t))

    def dates_by_series(self, dates: Ints) -> list[list[str]]:
        return [[self.date(t) for t in dates[part]] for part in self.system.parts]

    def break_name(self, index: int) -> str:
        owner = self.system.equations[index]
        order = index - self.system.parts[owner].start
        ordinal = _ORDINALS[order] if order < len(_ORDINALS) else f"{order + 1}th"
        which = f"{ordinal} break" if self.system.breaks[owner] > 1 else "break"
        return f"the {which} in “{self.series[owner].name}”"

    def residuals(self, dates: Ints) -> Floats:
        return self.sample.fit(self.system, dates[None]).residuals[0]

    def fitted(self, dates: Ints) -> Floats:
        values = np.array([one.values for one in self.series])
        return values - self.scales[:, None] * self.residuals(dates)

    def breaks(self, dates: Ints) -> list[Break]:
        fitted, breaks = self.fitted(dates), []
        for owner, part in enumerate(self.system.parts):
            slopes = regime_slopes(fitted[owner], dates[part]) * self.series[0].periods_per_decade
            breaks += [
                Break(
                    series=owner,
                    index=order,
                    name=self.break_name(part.start + order),
                    date=self.date(date),
                    slope_before=slopes[order],
                    slope_after=slopes[order + 1],
                )
                for order, date in enumerate(dates[part])
            ]
        return breaks

    def summary(
        self, world: SystemWorld, ratios: Floats, p_short_noise: float | None = None
    ) -> Bootstrap:
        return bootstrap_record(world, ratios, self.spec.level, p_short_noise)

    def require_noise(self, dates: Ints) -> None:
        """Refuse dates at which Σ̂ is singular, so that the likelihood has no maximum."""
        sense = "once their trends are removed"
        refusals.require_independent(self.spec, self.series, self.residuals(dates), sense)


def problem_of(spec: SystemSpec, inputs: Inputs, *, scanned: int = 0) -> SystemProblem:
    series = inputs.series
    system = refusals.checked_system(spec, series, scanned)
    sample, scales = standard_sample(np.array([one.values for one in series]))
    refusals.require_independent(spec, series, sample.values[0], "up to a straight line")
    return SystemProblem(spec, series, system, sample, scales, scanned, inputs.strays)


Problem = SystemProblem  # its released name
