"""Specs, links and stored data of each released format still open. Add folders; change none."""

import json
import sqlite3
from contextlib import closing
from importlib import import_module
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import pytest

import trendbreak
from pages.parts.site import Visit
from pages.parts.workbench import ANALYSIS_PAGES
from trendbreak.storage import saved, uploads

import_module("app")  # finds the pages
VERSIONS = sorted(Path(__file__).parent.glob("version-*"))
CASES = [
    pytest.param(folder, case, id=f"{folder.name}-{case['spec']['analysis']}")
    for folder in VERSIONS
    for case in map(json.loads, (folder / "cases.jsonl").read_text("utf-8").splitlines())
]


@pytest.fixture
def restored(folder, tmp_path, configure):
    """A home whose database is as that version left it."""
    (tmp_path / "durable").mkdir()
    with closing(sqlite3.connect(tmp_path / "durable" / "cache.db")) as database:
        database.executescript((folder / "durable.sql").read_text("utf-8"))
    configure(home=tmp_path)


def fields(value, path=""):
    if isinstance(value, list):
        return {field for inner in value for field in fields(inner, path)}
    if not isinstance(value, dict):
        return set()
    return {field for key in value for field in {path + key} | fields(value[key], f"{path}{key}.")}


@pytest.mark.parametrize(("folder", "case"), CASES)
def test_a_spec_and_its_link_give_the_same_result_with_all_its_fields(restored, case):
    result = trendbreak.run(case["spec"]).to_dict()
    assert set(case["fields"].split()) <= fields(result)
    link = urlsplit(case["link"])
    opened = ANALYSIS_PAGES[link.path].opening(Visit(dict(parse_qsl(link.query)), None))
    assert opened == (result["spec"], None)


@pytest.mark.parametrize("folder", VERSIONS, ids=lambda folder: folder.name)
def test_an_upload_and_a_saved_analysis_open_whole(restored):
    (entry,) = saved.listed()
    result = trendbreak.run(saved.spec_of(entry.id))
    assert (entry.name, result.data[0].name) == ("Seetemperatur", "Nord")
    assert (result.sample.start, result.sample.end) == ("1950", "2019")
    assert [upload.name for upload in uploads.owned_by("a" * 32)] == ["See.csv"]
