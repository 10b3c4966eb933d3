"""`trendbreak read`."""

import subprocess
import sys

import pytest

from trendbreak.cli import main
from trendbreak.commands.read import _FLAGS, _SWITCHES
from trendbreak.specs.reading import ReadOptions


@pytest.fixture
def command(tmp_path, capsys):
    def run(text, *flags):
        (tmp_path / "data.csv").write_text(text, encoding="utf-8")
        return main(["read", str(tmp_path / "data.csv"), *flags]), *capsys.readouterr()

    return run


def test_prints_csv_and_keeps_notes_apart(command):
    status, output, notes = command("Year;A;=B\n1991;-999;2\n1990;0,5;1\n1992;0,7;3\n")
    assert (status, output) == (0, "period,A,'=B\n1990,0.5,1.0\n1991,,2.0\n1992,0.7,3.0\n")
    assert "-999" in notes


def test_prints_events(command):
    output = command("year,volcano,size\n1815,Tambora,28\n1883,Krakatau,\n")[1]
    assert output == "period,size,name\n1815,28.0,Tambora\n1883,,Krakatau\n"


def test_a_question_names_the_flag_that_answers_it(command):
    status, output, message = command("1.5\n2.5\n")
    assert (status, output) == (2, "")
    assert "--start" in message
    assert command("1.5\n2.5\n", "--start", "1961Q4")[1].endswith("1961Q4,1.5\n1962Q1,2.5\n")


def test_every_option_has_a_flag():
    assert {*_FLAGS, *_SWITCHES, "missing"} == set(ReadOptions.model_fields)


def test_loads_nothing_slow():
    program = (
        "import sys; from trendbreak.cli import main; main(['read', '-']);"
        "print({'dash', 'numba', 'pandas', 'plotly', 'scipy', 'h5py'} & set(sys.modules))"
    )
    output = subprocess.check_output([sys.executable, "-c", program], input=b"1990,1\n1991,2\n")
    assert output.decode().splitlines()[-2:] == ["1991,2.0", "set()"]
