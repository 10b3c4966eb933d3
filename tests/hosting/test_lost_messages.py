"""A worker does not depend on Celery's messages, which can stop after Redis restarts."""

import psutil

from tests.instances import Instance

SPEC = {"analysis": "trend", "series": {"catalog": "noaa-land"}, "breaks": 0, "draws": 0}


def test_a_job_is_done_while_no_message_is_delivered(tmp_path):
    with Instance("redis", tmp_path, workers=1, lease_seconds=300) as instance:
        visitor = instance.visitor()
        visitor.answer(SPEC)
        consumer = psutil.Process(instance.node.process.pid)
        consumer.suspend()
        try:
            assert visitor.answer(SPEC | {"start": "1900"})["sample"]["start"] == "1900"
        finally:
            consumer.resume()
