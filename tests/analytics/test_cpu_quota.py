import pytest

from analytics import draws
from analytics.cpu_quota import cores_in_quota

OLD = {"cpu,cpuacct/box/cpu.cfs_period_us": "100000\n"}


@pytest.mark.parametrize(
    ("group", "files", "cores"),
    [
        ("0::/", {"cpu.max": "150000 100000\n"}, 2),
        ("0::/", {"cpu.max": "max 100000\n"}, None),
        ("0::/a/b", {"a/cpu.max": "50000 100000\n", "a/b/cpu.max": "400000 100000\n"}, 1),
        ("3:cpu,cpuacct:/box", OLD | {"cpu,cpuacct/box/cpu.cfs_quota_us": "300000\n"}, 3),
        ("3:cpu,cpuacct:/box", OLD | {"cpu,cpuacct/box/cpu.cfs_quota_us": "-1\n"}, None),
        ("", {}, None),
    ],
)
def test_the_tightest_quota_counts(tmp_path, group, files, cores):
    texts = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in (texts | {"proc/self/cgroup": group}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert cores_in_quota(tmp_path) == cores


def test_a_quota_limits_the_cores(monkeypatch):
    monkeypatch.setattr(draws.os, "sched_getaffinity", lambda _: range(64), raising=False)
    monkeypatch.setattr(draws, "cores_in_quota", lambda: 3)
    assert draws.available_cores() == 3
