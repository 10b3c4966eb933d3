"""Write requirements.txt: what pyproject.toml needs, pinned to the versions installed here."""

import tomllib
from importlib.metadata import distribution

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from trendbreak.locations import ROOT

HEADER = "# Generated from pyproject.toml by `make requirements`.\n"


def pins() -> list[str]:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    waiting = [Requirement(line) for line in project["dependencies"]]
    versions, seen = {}, set()
    while waiting:
        needed = waiting.pop()
        name, installed = canonicalize_name(needed.name), distribution(needed.name)
        versions[name] = installed.version
        for extra in {"", *needed.extras}:
            if (name, extra) not in seen:
                seen.add((name, extra))
                waiting += [
                    inner
                    for inner in map(Requirement, installed.requires or [])
                    if inner.marker is None or inner.marker.evaluate({"extra": extra})
                ]
    # A marker keeps a backport away from the Pythons that it refuses to install on.
    markers = {"backports-zstd": '; python_version < "3.14"'}
    return [f"{name}=={versions[name]}{markers.get(name, '')}" for name in sorted(versions)]


if __name__ == "__main__":
    (ROOT / "requirements.txt").write_text(HEADER + "\n".join(pins()) + "\n", encoding="utf-8")
