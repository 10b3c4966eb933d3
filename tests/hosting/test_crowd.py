"""Idle browsers lock nobody out. benchmarks/hosting_stress.py times the newcomer."""

import sys

import pytest

from tests.instances import BACK_ENDS, WITH_PROBE, Instance, crowd

pytestmark = [pytest.mark.slow, pytest.mark.skipif(sys.platform == "win32", reason="needs ulimit")]


@pytest.mark.parametrize(("back_end", "limit"), [*zip(BACK_ENDS, ["-n", "-Sn"], strict=True)])
def test_a_newcomer_is_served_beside_300_browsers_with_few_descriptors(
    back_end, limit, tmp_path, probes
):
    command = ["sh", "-c", f'ulimit {limit} 1024; exec "$@"', "sh", *WITH_PROBE]
    with Instance(back_end, tmp_path, command, workers=1) as instance:
        with crowd(instance.server.port, 300 * 4):
            assert instance.visitor().answer(probes.spec("new")) == {"tag": "new"}
        assert "Too many open files" not in instance.server.output
