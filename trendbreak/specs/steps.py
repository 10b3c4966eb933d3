"""The steps that prepare a series, applied in order."""

from typing import Literal

from trendbreak.specs.fields import SpecModel


class AnnualMean(SpecModel):
    step: Literal["annual_mean"]


Step = AnnualMean
