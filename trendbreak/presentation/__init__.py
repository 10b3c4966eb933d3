"""How results are shown: words, charts, tables and reports."""

from analytics.moved import keep_old_paths

keep_old_paths(__name__, {"report": "trendbreak.documents.report"})
