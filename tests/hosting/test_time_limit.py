"""Apart from the other limits, because on a busy machine this one would end their jobs too."""

import pytest

from tests.servers import eventually
from trendbreak.processes import is_alive

SETTINGS = {"workers": 1, "lease_seconds": 60, "max_job_seconds": 2}


@pytest.mark.slow
def test_a_job_past_the_time_limit_fails_by_name_and_its_process_ends(ada, probes):
    endless = ada.submit(probes.held("endless", act="keep silent"))
    assert "time limit of 2 seconds" in ada.ending(endless)["error"]
    eventually(lambda: not any(map(is_alive, probes.starts("endless"))))
