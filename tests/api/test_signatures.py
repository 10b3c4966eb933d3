"""The functions stay in step with the specs, their docstrings and the reference page."""

import doctest
import inspect
import pkgutil
import pydoc
import typing

import pytest

import trendbreak
from scripts import api_page
from trendbreak.analyses import analysis_names, find_analysis
from trendbreak.api.arguments import spec_of
from trendbreak.specs.base import PAPERS_SETTINGS
from trendbreak.specs.parse import parse_spec

FOR_WORKERS = {"batch", "block"}
NILE = {"catalog": "nile"}
NEEDED = {
    "series": NILE,
    "numerator": NILE,
    "denominator": NILE,
    "field": {"catalog": "a1b-north-america"},
    "base": {"analysis": "trend", "series": NILE},
    "vary": {"trim": [0.1]},
    "lesson": "red_noise",
    "design": "vogelsang-nawaz-table-2",
}
FUNCTIONS = [name for name in trendbreak.__all__ if name[0].islower()]
every_analysis = pytest.mark.parametrize("name", analysis_names())


def parameters(name):
    found = inspect.signature(getattr(trendbreak, name)).parameters
    return {key: one for key, one in found.items() if one.kind != one.VAR_KEYWORD}


def choices(kind):
    if typing.get_origin(kind) is typing.Literal:
        return set(typing.get_args(kind))
    return {one for inner in typing.get_args(kind) for one in choices(inner)}


@every_analysis
def test_the_arguments_are_the_specs_fields(name):
    fields = find_analysis(name).spec.model_fields.keys() - {"analysis", "version", *FOR_WORKERS}
    assert parameters(name).keys() == fields, "mend its function in trendbreak/api/"


@every_analysis
def test_the_defaults_are_version_twos(name):
    needed = {key: NEEDED[key] for key, one in parameters(name).items() if one.default is one.empty}
    if name in ("common_breaks", "extra_break"):
        needed["series"] = [NILE, NILE]
    defaults = {key: one.default for key, one in parameters(name).items()}
    written = parse_spec(spec_of(name, defaults | needed)).to_dict()
    assert written == parse_spec({"analysis": name, "version": 2, **needed}).to_dict()


def test_the_noise_is_left_to_the_spec_whose_default_depends_on_the_papers_settings():
    linked = {"noise", *PAPERS_SETTINGS}
    found = (one for one in map(parameters, analysis_names()) if one.keys() & PAPERS_SETTINGS)
    assert {one[key].default for one in found for key in one.keys() & linked} == {None}


@every_analysis
def test_the_types_offer_the_specs_choices(name):
    hints = typing.get_type_hints(getattr(trendbreak, name))
    assert hints.pop("return") is find_analysis(name).result
    fields = find_analysis(name).spec.model_fields
    for key in parameters(name).keys() - {"eruptions", "season"}:  # which have short spellings
        assert choices(hints[key]) == choices(fields[key].annotation), key


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_docstring_explains_every_argument(name):
    function = getattr(trendbreak, name)
    sections = api_page.sections(function)
    explained = [one for names, _ in api_page.entries(sections["Parameters"]) for one in names]
    assert sorted(one.lstrip("*") for one in explained) == sorted(
        inspect.signature(function).parameters
    )
    assert sections["Returns"]
    assert f"trendbreak.{name}(" in sections["Examples"]
    assert name not in analysis_names() or sections["References"]


@pytest.mark.slow
@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_docstrings_example_holds(name):
    text = api_page.sections(getattr(trendbreak, name))["Examples"]
    example = doctest.DocTestParser().get_doctest(text, {"trendbreak": trendbreak}, name, None, 0)
    outcome = doctest.DocTestRunner().run(example)
    assert outcome.attempted
    assert not outcome.failed


def test_the_reference_page_is_current():
    assert api_page.PAGE.read_text(encoding="utf-8") == api_page.page(), (
        "python -m scripts.api_page"
    )


def test_dir_and_help_show_what_is_offered():
    assert {*analysis_names(), "read", "catalog", "run"} == set(FUNCTIONS)
    assert {name for name in dir(trendbreak) if name[0] != "_"} == {
        *FUNCTIONS,
        "Result",
        "InputError",
    }
    assert "When did the trend change?" in pydoc.render_doc(trendbreak)


def test_no_submodule_would_replace_a_function_once_imported():
    modules = {module.name for module in pkgutil.iter_modules(trendbreak.__path__)}
    assert modules.isdisjoint(trendbreak.__all__)
