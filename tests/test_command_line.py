import io
import json
import subprocess
import sys

import pytest

import trendbreak
from trendbreak.cli import main

SPEC = {"analysis": "trend", "series": {"catalog": "hadcrut5-global"}, "breaks": 1, "draws": 19}


def test_run_prints_the_result_and_writes_a_report_that_needs_no_network(tmp_path, capsys):
    (tmp_path / "spec.json").write_text(json.dumps(SPEC), encoding="utf-8-sig")
    assert main(["run", str(tmp_path / "spec.json"), "--report", str(tmp_path / "out.html")]) == 0
    printed = capsys.readouterr()
    assert (json.loads(printed.out), printed.err) == (trendbreak.run(SPEC).to_dict(), "")
    report = (tmp_path / "out.html").read_text(encoding="utf-8")
    assert "When did the trend change?" in report
    assert "<script src" not in report


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("{", "not valid JSON"),
        ("[]", "A spec is a JSON object"),
        ("[" * 100_000, "cannot be read"),
        ('{"analysis": "trends"}', "Did you mean “trend”?"),
        (json.dumps(SPEC | {"brakes": 1}), "Did you mean “breaks”?"),
        (json.dumps(SPEC | {"series": {"catalogue": "x"}}), "Did you mean “catalog”?"),
        (json.dumps(SPEC | {"draws": 20_001}), "20,000"),
        (json.dumps(SPEC | {"level": 95}), "“level” should be less than 1"),
        (json.dumps(SPEC | {"version": 99}), "“version”"),
        (json.dumps(SPEC | {"start": "1700"}), "outside the data"),
    ],
    ids=lambda value: value[-25:],
)
def test_bad_input_exits_with_2_and_one_sentence(text, message, monkeypatch, capsys):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
    assert main(["run", "-"]) == 2
    printed = capsys.readouterr()
    assert (printed.out, printed.err.count("\n")) == ("", 1)
    assert message in printed.err


@pytest.mark.parametrize("arguments", [["--help"], ["read", "series.csv"]])
def test_quick_commands_import_neither_dash_nor_numba(arguments, tmp_path):
    (tmp_path / "series.csv").write_text("year,value\n2000,1.5\n2001,2.5\n2002,2\n")
    command = [sys.executable, "-X", "importtime", "-m", "trendbreak", *arguments]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "trendbreak.cli" in imported
    assert not {"dash", "numba"} & imported
