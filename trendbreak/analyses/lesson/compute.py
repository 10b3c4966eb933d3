"""Run a lesson's example and its experiment."""

import numpy as np

from analytics.playground.windows import trailing_slopes
from analytics.progress import stage
from trendbreak.analyses.experiment import compute as experiment
from trendbreak.analyses.experiment.spec import ExperimentSpec
from trendbreak.analyses.lesson.lessons import LESSONS, Lesson, Settings
from trendbreak.analyses.lesson.result import LessonResult, Rate, Window
from trendbreak.analyses.lesson.spec import LessonSpec
from trendbreak.analyses.playground import compute as playground
from trendbreak.analyses.playground.series import LAST_YEAR
from trendbreak.analyses.playground.spec import PlaygroundSpec
from trendbreak.presentation import words
from trendbreak.results import Result


def compute(spec: LessonSpec) -> LessonResult:
    lesson = LESSONS[spec.lesson]
    scene = lesson.scene(spec.value)
    with stage(0, 0.1):
        example = playground.compute(
            PlaygroundSpec(analysis="playground", seed=spec.seed, **scene.playground), scene.method
        )
    with stage(0.1, 1):
        rates = _rates(lesson, scene.experiment, spec.replications)
    verdict = f"The truth: {example.truth}"
    if rates:
        shares = words.listed([f"{rate.name} {_share(rate)}" for rate in rates])
        verdict += f" In {spec.replications:,} such series, {lesson.rates} {shares}."
    return LessonResult(
        **{name: getattr(example, name) for name in Result.model_fields}
        | {"spec": spec.to_dict(), "headline": _headline(lesson, example.truth, rates)}
        | {"verdict": verdict, "warnings": [], "advice": []},
        example=example,
        rates=rates,
        windows=_windows(example) if spec.lesson == "start_year" else None,
    )


def _headline(lesson: Lesson, truth: str, rates: list[Rate]) -> str:
    shares = words.listed([f"{rate.name} {_share(rate)}" for rate in rates])
    return f"The truth: {truth}" + f" In many such series, {lesson.rates} {shares}." * bool(rates)


def _rates(lesson: Lesson, settings: Settings, replications: int) -> list[Rate]:
    if replications < 2:
        return []
    spec = ExperimentSpec(analysis="experiment", replications=replications, **settings)
    cells = {cell.measure: cell for cell in experiment.compute(spec).cells}
    return [
        Rate(name=name, value=cells[measure].value, standard_error=cells[measure].standard_error)
        for measure, name in lesson.measures.items()
    ]


def _share(rate: Rate) -> str:
    digits = 1 if 0 < rate.standard_error < 0.005 else 0
    return f"({rate.value:.{digits}%})"


def _windows(example: Result) -> list[Window]:
    lengths, slopes, margins = trailing_slopes(np.array(example.data[0].values))
    return [
        Window(start=LAST_YEAR + 1 - length, slope=slope, interval=(slope - margin, slope + margin))
        for length, slope, margin in zip(lengths.tolist(), 10 * slopes, 10 * margins, strict=True)
    ]
