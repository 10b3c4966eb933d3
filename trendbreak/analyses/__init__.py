"""The analyses. Each subpackage is one, and names its parts in `ANALYSIS`."""

from trendbreak.registry import Analysis, analysis_names, find_analysis

__all__ = ["Analysis", "analysis_names", "find_analysis"]
