"""Run by an installed copy's Python: the command and the dashboard both do the main job."""

import json
import subprocess
import sys
from importlib import import_module
from importlib.metadata import files
from pathlib import Path

SPEC = {
    "analysis": "trend",
    "series": {"catalog": "hadcrut5-global"},
    "end": "2024",
    "breaks": 3,
    "trim": 0.05,
    "draws": 99,
}


def main() -> None:
    folders = {path.parts[0] for path in files("trendbreak") or []}
    assert {name for name in folders if "dist-info" not in name} == {"trendbreak", ".."}, folders

    command = [str(Path(sys.executable).with_name("trendbreak")), "run", "-", "--report", "r.html"]
    result = json.loads(subprocess.check_output(command, input=json.dumps(SPEC).encode()))
    assert [found["date"] for found in result["breaks"]] == ["1912", "1941", "1971"]
    assert "1971" in Path("r.html").read_text(encoding="utf-8")

    nile = import_module("trendbreak").trend("nile", change="jump", breaks=1, draws=0)
    assert nile.to_frame("breaks")["date"].dt.year.tolist() == [1898]
    assert "trendbreak/py.typed" in map(str, files("trendbreak") or [])
    client = import_module("app").server.test_client()
    for path in ("/", "/assets/layout.css", "/_dash-layout"):
        assert client.get(path).status_code == 200, path
    job = client.post("/api/jobs", json=SPEC).get_json()["id"]
    import_module("trendbreak.jobs").jobs().wait(job, 300)
    assert client.get(f"/api/jobs/{job}").get_json()["result"] == result


if __name__ == "__main__":
    main()
