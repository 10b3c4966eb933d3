"""Each module runs against both back ends, with the settings in its `SETTINGS`."""

import psutil
import pytest

from tests.instances import BACK_ENDS, WITH_PROBE, Instance
from tests.servers import eventually
from trendbreak.processes import is_alive


class Probes:
    """Specs for the `probe` analysis. A held one runs until `release`."""

    def __init__(self, folder):
        self.folder = folder

    def spec(self, tag, **settings):
        return {"analysis": "probe", "folder": str(self.folder), "tag": str(tag), **settings}

    def held(self, tag, **settings):
        return self.spec(tag, **{"gate": "open", "draws": 20_000} | settings)

    def release(self):
        (self.folder / "open").touch()

    def starts(self, tag):
        """The id of the process, each time that this probe started."""
        note = self.folder / f"started-{tag}"
        return [int(pid) for pid in note.read_text().split()] if note.exists() else []

    def process(self, tag, start=1):
        eventually(lambda: len(self.starts(tag)) >= start, what=f"start {start} of {tag}")
        return psutil.Process(self.starts(tag)[start - 1])


@pytest.fixture(scope="module", params=BACK_ENDS)
def instance(request, tmp_path_factory):
    folder, settings = tmp_path_factory.mktemp("instance"), request.module.SETTINGS
    settings = settings | {"probe_reads": folder / "reads"}
    with Instance(request.param, folder, WITH_PROBE, **settings) as running:
        yield running
        children = running.node.descendants
    eventually(lambda: not any(is_alive(child.pid) for child in children), 30, "a clean stop")


@pytest.fixture
def probes(tmp_path):
    made = Probes(tmp_path)
    yield made
    made.release()


@pytest.fixture
def ada(instance):
    return instance.visitor()


@pytest.fixture
def ben(instance):
    return instance.visitor()
