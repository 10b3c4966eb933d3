"""A guided lesson: one simulated series, and how often the same thing happens in many."""

from trendbreak.analyses import Analysis
from trendbreak.analyses.lesson.result import LessonResult
from trendbreak.analyses.lesson.spec import LessonSpec

ANALYSIS = Analysis(
    name="lesson", question="Why do these methods exist?", spec=LessonSpec, result=LessonResult
)
