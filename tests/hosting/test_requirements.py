import re
import tomllib

from packaging.requirements import Requirement

from tests.servers import ROOT


def test_requirements_pin_what_the_project_needs_and_name_no_address():
    lines = (ROOT / "requirements.txt").read_text().splitlines()[1:]
    pins = dict(re.fullmatch(r"([a-z0-9-]+)==([\w.]+)(?:; .*)?", line).groups() for line in lines)
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    for needed in map(Requirement, project["dependencies"]):
        assert pins.get(needed.name, "0") in needed.specifier, f"{needed}: run make requirements"
