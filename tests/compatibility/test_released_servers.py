"""A home folder and a Redis dump, each left by the released server with its jobs unfinished.

`known.json` has the cookie of the visitor who made them, and the ids that they were given.
"""

import json
import re
import sqlite3
import subprocess
from contextlib import closing
from pathlib import Path

import pytest

from tests.instances import BACK_ENDS, Instance
from tests.servers import ROOT, program

RELEASED = Path(__file__).parent / "version-1"


def restore_home(folder):
    for dump in (RELEASED / "home").glob("*.sql"):
        (folder / dump.stem).mkdir(parents=True)
        with closing(sqlite3.connect(folder / dump.stem / "cache.db")) as database:
            database.executescript(dump.read_text("utf-8"))


def restore_redis(folder):
    """By the script that the docs give for compose.yaml, over the files of an earlier Redis."""
    program("redis-server")
    (folder / "appendonlydir").mkdir(parents=True)
    (folder / "appendonlydir" / "appendonly.aof.manifest").write_text("of the earlier one")
    script = re.search(r"redis sh -ec '(.*?)'", (ROOT / "docs/hosting.md").read_text(), re.S)[1]
    with (RELEASED / "redis" / "dump.rdb").open("rb") as sent:
        subprocess.run(["sh", "-ec", script], stdin=sent, cwd=folder, check=True, timeout=120)


@pytest.mark.parametrize("back_end", BACK_ENDS)
def test_everything_is_there_and_unfinished_jobs_finish(back_end, tmp_path):
    kind = "redis" if back_end == "redis" else "home"
    known = json.loads((RELEASED / kind / "known.json").read_text())
    restore_redis(tmp_path / "redis") if kind == "redis" else restore_home(tmp_path / "web")
    with Instance(back_end, tmp_path, workers=1) as instance:
        author = instance.visitor()
        author.session.cookies.clear()
        author.session.cookies.update(known["cookies"])
        assert author.uploads() == [known["upload"]]
        assert "Seetemperatur" in author.page("/saved").text
        assert "See.csv" in author.page("/data", series={"upload": known["upload"]}).text
        assert "1950 to 2020" in author.page("/data", series={"catalog": "gistemp-nh"}).text
        assert "no column of numbers “West”" in author.status(known["failed"])["error"]
        before, resumed = (author.ending(known[job])["result"] for job in ("done", "waiting"))
        assert before["breaks"][0]["date"] == resumed["breaks"][0]["date"] == "1980"
        cells = author.ending(known["sweep"])["result"]["cells"]
        assert [cell.get("error") for cell in cells] == [None] * 3
