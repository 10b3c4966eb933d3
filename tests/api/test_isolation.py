"""Trendbreak beside a user's own `analytics`, `app` and `pages`, installed and as a checkout."""

import ast
import os
import pickle
import re
import subprocess
import sys
import textwrap
import tomllib
from pathlib import Path
from shutil import copy, copytree

import pytest

from analytics.errors import InputError
from tests.servers import ROOT

THEIRS = (
    "import analytics, app, pages.mine\nassert analytics.MINE and app.MINE and pages.mine.MINE\n"
)
OURS = """
import pickle, trendbreak
try:
    trendbreak.run({"analysis": "trend", "series": {"values": [1, 2, 3], "start": "never"}})
except trendbreak.InputError as error:
    assert type(pickle.loads(pickle.dumps(error))) is trendbreak.InputError
    print("refused")
"""


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """The wheel's layout, as pyproject.toml gives it."""
    site = tmp_path_factory.mktemp("site-packages")
    wheel = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["hatch"]["build"]
    for source, target in {
        "trendbreak": "trendbreak",
        **wheel["targets"]["wheel"]["force-include"],
    }.items():
        (site / target).parent.mkdir(exist_ok=True)
        (copytree if (ROOT / source).is_dir() else copy)(ROOT / source, site / target)
    return site


@pytest.fixture
def project(tmp_path):
    (tmp_path / "pages").mkdir()
    for name in ("analytics.py", "app.py", "pages/__init__.py", "pages/mine.py"):
        (tmp_path / name).write_text("MINE = True\n")
    return tmp_path


def output(code, folder, library):
    """What a script in `folder` prints, with Trendbreak to be found in `library` alone."""
    others = [entry for entry in sys.path if Path(entry).resolve() != ROOT]
    (folder / "script.py").write_text(textwrap.dedent(code))
    done = subprocess.run(
        [sys.executable, "-S", "script.py"],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": os.pathsep.join([str(library), *others])},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


@pytest.mark.parametrize("order", [THEIRS + OURS, OURS + THEIRS], ids=["theirs", "ours"])
def test_both_work_whichever_is_imported_first(order, project, installed):
    assert output(order, project, installed) == "refused"


def test_both_work_with_an_editable_install(project):
    assert output(OURS + THEIRS, project, ROOT) == "refused"


def test_a_bare_folder_hides_only_the_modules_that_it_holds(tmp_path, installed):
    for name in ("pages/mine.py", "analytics/visits.csv"):
        (tmp_path / name).parent.mkdir()
        (tmp_path / name).write_text("MINE = True\n")
    code = """
        import sys
        before = list(sys.path)
        import trendbreak
        import pages.mine, pages.parts.markup, analytics.errors
        from analytics import periods, sample
        from analytics.periods import Period
        from trendbreak.result_data import Period as used
        assert analytics.errors.InputError is trendbreak.InputError and sys.path == before
        print(pages.mine.MINE, Period is used is periods.Period, callable(sample.align))
    """
    assert output(code, tmp_path, installed) == "True True True"


def test_a_checkout_unpickles_what_an_installed_copy_pickled():
    assert pickle.loads(b"ctrendbreak._app.analytics.errors\nInputError\n.") is InputError


def test_no_module_imports_one_of_the_shared_names_by_a_string():
    """`import_module("analytics.x")` would get the user's. `own_name` or `__package__` is safe."""
    files = [
        path for top in ("analytics", "pages", "trendbreak") for path in (ROOT / top).rglob("*.py")
    ]
    named = [
        (path.name, ast.unparse(node.args[0]).lstrip("f").strip("'").split(".")[0])
        for path in files
        if "import_module" in (text := path.read_text(encoding="utf-8"))
        for node in ast.walk(ast.parse(text))
        if isinstance(node, ast.Call)
        and ast.unparse(node.func).endswith(("import_module", "find_spec"))
    ]
    assert named
    assert [one for one in named if one[1] in ("analytics", "app", "pages")] == []


@pytest.mark.slow
def test_a_type_checker_follows_an_installed_copy(project, installed):
    code = """
        import trendbreak
        result = trendbreak.trend("nile", change="jump", start=1880, dates=[1898])
        reveal_type(result.breaks[0].date)
        reveal_type(trendbreak.InputError("").field)
        trendbreak.trend("nile", brakes=1)
        trendbreak.trend("nile", kernel="gaussian")
        trendbreak.trends("nile")
    """
    (project / "typed.py").write_text(textwrap.dedent(code).lstrip())
    check = "from mypy import api; print(api.run(['--strict', 'typed.py'])[0])"
    said = re.findall(
        r"^(\S+):(\d+): (?:error.*\[(.*)\]|note: Revealed.* \"(.*)\")$",
        output(check, project, installed),
        re.M,
    )
    assert [(file, int(line), code or kind) for file, line, code, kind in said] == [
        ("typed.py", 3, "str"),
        ("typed.py", 4, "str | None"),
        ("typed.py", 5, "call-arg"),
        ("typed.py", 6, "arg-type"),
        ("typed.py", 7, "attr-defined"),
    ]


@pytest.mark.slow
def test_the_dashboard_and_its_workers_run_beside_the_users_modules(project, installed):
    code = """
        from importlib import import_module
        import analytics, app, pages, trendbreak
        from trendbreak.isolation import own_name
        from trendbreak.jobs import close_jobs, jobs

        if __name__ == "__main__":
            spec = {"analysis": "trend_ratio", "numerator": {"catalog": "noaa-land"}}
            spec["denominator"] = {"catalog": "noaa-ocean"}
            client = import_module(own_name("app")).server.test_client()
            assert client.get("/_dash-layout").status_code == 200
            job = client.post("/api/jobs", json=spec).get_json()["id"]
            jobs().wait(job, 600)
            result = client.get(f"/api/jobs/{job}").get_json()["result"]
            print(result == trendbreak.run(spec).to_dict())
            close_jobs()
    """
    assert output(code, project, installed) == "True"
