"""The Dockerfile's steps, run without Docker: in a new folder, with a clean environment.

It installs and compiles everything, so only `pytest -m image` runs it, as `.ci/run` does.
"""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.instances import Visitor
from tests.servers import ROOT, Service, free_port

STEPS = re.findall(r"^([A-Z]+) (.*)", (ROOT / "Dockerfile").read_text(), re.MULTILINE)
SPEC = {"analysis": "trend", "series": {"catalog": "hadcrut5-global"}, "end": "2024", "trim": 0.05}


class Container(Service):
    def is_ready(self):
        return "Trendbreak is at" in self.output


def copy_context(target):
    target.mkdir()
    for name in re.findall(r"^!(.*)", (ROOT / ".dockerignore").read_text(), re.MULTILINE):
        if (ROOT / name).is_dir():
            shutil.copytree(
                ROOT / name, target / name, ignore=shutil.ignore_patterns("__pycache__")
            )
        elif (ROOT / name).exists():
            shutil.copy(ROOT / name, target)


def build(root, port):
    """Paths move under `root` and the server onto loopback. No user is made: that needs root."""
    (root / "bin").mkdir()
    (root / "bin" / "python").symlink_to(Path(sys.executable).resolve())
    installer = ("PIP_", "SSL_", "HTTP", "NO_PROXY", "REQUESTS_")
    env = {key: value for key, value in os.environ.items() if key.upper().startswith(installer)}
    env |= {"PATH": f"{root}/bin:/usr/bin:/bin", "HOME": str(Path.home())}
    folder, commands = root, {}
    for step, text in STEPS:
        text = re.sub(r"/(opt|var)/", rf"{root}/\1/", text).replace("-o trendbreak ", "")
        text = text.replace("0.0.0.0", "127.0.0.1").replace("8050", str(port))
        if step == "ENV":
            name, _, value = text.partition("=")
            env[name] = value.replace("$PATH", env["PATH"])
        elif step == "WORKDIR":
            (folder := Path(text)).mkdir(parents=True)
        elif step == "COPY" and text.startswith(". "):
            copy_context(folder / text.split()[1])
        elif step == "COPY":
            shutil.copy(ROOT / text.split()[0], folder / text.split()[1])
        elif step == "RUN" and not text.startswith("useradd"):
            subprocess.run(text, shell=True, cwd=folder, env=env, check=True)
        elif step in ("CMD", "HEALTHCHECK"):
            commands[step] = json.loads(text[text.index("[") :])
    return folder, env, commands


@pytest.mark.image
def test_the_steps_give_a_healthy_server_that_has_nothing_left_to_compile(tmp_path):
    port = free_port()
    folder, env, commands = build(tmp_path, port)
    kernels = set(Path(env["XDG_CACHE_HOME"]).rglob("*.nbc"))
    assert kernels

    def is_healthy():
        return subprocess.run(commands["HEALTHCHECK"], env=env, capture_output=True).returncode == 0

    assert not is_healthy()
    container = Container(commands["CMD"], tmp_path / "log", env)
    container.folder = folder
    with container:
        assert is_healthy()
        result = Visitor(f"http://127.0.0.1:{port}/").answer(SPEC | {"breaks": 3})
    assert [found["date"] for found in result["breaks"]] == ["1912", "1941", "1971"]
    assert set(Path(env["XDG_CACHE_HOME"]).rglob("*.nbc")) == kernels
    assert (Path(dict(STEPS)["VOLUME"].replace("/var", f"{tmp_path}/var")) / "durable").is_dir()
