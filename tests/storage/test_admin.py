"""`trendbreak admin`, and the warnings that lead a host to it."""

import pytest

from trendbreak.cli import main
from trendbreak.storage import saved, space, uploads


@pytest.fixture(autouse=True)
def _own_home(configure, tmp_path):
    configure(home=tmp_path, total_upload_quota_mb=1)


def test_pruning_asks_first_and_spares_what_is_recent_or_saved(capsys):
    stray, needed = (uploads.put(content, "a.csv", "ada") for content in (b"1", b"2"))
    entry = saved.save("Lake", {"analysis": "trend", "series": {"upload": needed}}, "ada")
    main(["admin", "prune", "--older-than", "1", "--yes"])
    main(["admin", "prune", "--older-than", "0"])
    listed = capsys.readouterr().out
    assert (stray in listed, needed in listed) == (True, False)
    assert set(uploads.everyones()) == {stray, needed}
    main(["admin", "prune", "--older-than", "0", "--yes"])
    assert set(uploads.everyones()) == {needed}
    main(["admin", "saved", "remove", entry.id])
    main(["admin", "prune", "--older-than", "0", "--yes"])
    assert (uploads.everyones(), uploads.total_size(), saved.listed()) == ({}, 0, [])


def test_one_unknown_id_removes_nothing(capsys):
    upload = uploads.put(b"1", "a.csv", "ada")
    assert main(["admin", "uploads", "remove", upload, "0123456789"])
    assert "nothing was removed" in capsys.readouterr().err
    assert list(uploads.everyones()) == [upload]


def test_the_host_is_told_before_the_quota_is_full_and_a_newcomer_is_not_told_to_delete():
    uploads.put(bytes(700_000), "a.csv", "ada")
    assert not any("Uploads fill" in warning for warning in space.warnings())
    uploads.put(bytes(200_000), "b.csv", "ada")
    assert "Uploads fill 86%" in space.warnings()[0]
    with pytest.raises(uploads.NoRoomError, match=r"is full\. Ask the host"):
        uploads.put(bytes(300_000), "c.csv", "newcomer")
