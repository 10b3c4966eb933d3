"""One contract for both kinds of store, and what is kept in them."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest
from flask import Flask

from analytics.errors import InputError
from tests.servers import Redis
from trendbreak import storage
from trendbreak.storage import durable, expendable, saved, uploads
from trendbreak.storage.in_redis import durability_warning
from trendbreak.web import cache

SPEC = {"analysis": "trend"}


@pytest.fixture(autouse=True, params=["disk", "redis"])
def _back_end(request, configure, tmp_path):
    configure(home=tmp_path, cache_mb=1)
    if request.param == "disk":
        yield
        return
    with Redis(tmp_path) as redis:
        configure(redis_url=redis.url)
        yield


def test_a_commit_is_all_or_nothing():
    store = durable()
    store.set("a", b"")
    assert not store.commit({"a": None, "b": b"2"}, expected={"a": None})
    assert store.get_many(["a", "b"]) == [b"", None]
    assert store.commit({"a": None, "b": b"2"}, expected={"a": b"", "b": None})
    assert store.get_many(["a", "b"]) == [None, b"2"]


def test_simultaneous_transactions_lose_no_update():
    def count(_):
        durable().transact(lambda it: it.write("n", it.read("n", 0) + 1))

    with ThreadPoolExecutor(6) as pool:
        list(pool.map(count, range(60)))
    assert durable().get_json("n") == 60


def test_the_cache_drops_its_oldest_and_never_an_upload():
    digest = uploads.put(b"x" * 2_000_000, "big.csv", "ada")
    for n in range(8):
        expendable().set(f"result{n}", bytes(300_000))
    assert expendable().keys() in (["result5", "result6", "result7"], ["result6", "result7"])
    assert len(uploads.get(digest).content) == 2_000_000


def test_nothing_is_pickled(monkeypatch):
    for name in ("dumps", "loads", "load"):
        monkeypatch.delattr(pickle, name)
    server = Flask(__name__)
    cache.init_app(server)
    with server.app_context():
        assert cache.get("figure") is None
        cache.set("figure", {"data": [1.5, "°C"]})
        assert cache.get("figure") == {"data": [1.5, "°C"]}


def test_data_in_a_later_format_are_refused_untouched():
    store = durable()
    store.set("format", b"2")
    storage._durable.cache_clear()
    with pytest.raises(storage.StorageError, match="format 2"):
        durable()
    assert store.get("format") == b"2"


def test_a_file_stays_until_everyone_who_sent_it_deletes_it():
    digest = uploads.put(b"data", "a.csv", "ada")
    assert uploads.put(b"data", "b.csv", "ben") == digest
    with pytest.raises(InputError, match="not one of your"):
        uploads.delete(digest, "cy")
    uploads.delete(digest, "ada")
    assert [one.name for one in uploads.owned_by("ben")] == ["b.csv"]
    assert (uploads.owned_by("ada"), uploads.get(digest).content) == ([], b"data")
    uploads.delete(digest, "ben")
    with pytest.raises(InputError, match="deleted"):
        uploads.get(digest)


def test_the_shared_quota_refuses_until_room_is_made(configure):
    configure(total_upload_quota_mb=1)
    first = uploads.put(b"a" * 700_000, "a.csv", "ada")
    with pytest.raises(uploads.NoRoomError, match="TOTAL_UPLOAD_QUOTA_MB"):
        uploads.put(b"b" * 700_000, "b.csv", "ben")
    uploads.delete(first, "ada")
    assert uploads.get(uploads.put(b"b" * 700_000, "b.csv", "ben")).name == "b.csv"


def test_the_saved_list_overwrites_nothing_and_drops_nothing(configure):
    configure(max_saved=2)
    first = saved.save(" Land\nwarming ", SPEC, "ada")
    with pytest.raises(InputError, match="already on the list"):
        saved.save("land warming", SPEC, "ben")
    saved.save("Ocean", SPEC, "ben")
    with pytest.raises(InputError, match="list is full"):
        saved.save("Third", SPEC, "ben")
    with pytest.raises(InputError, match="Only the person"):
        saved.remove(first.id, "ben")
    assert [one.name for one in saved.listed()] == ["Ocean", "Land warming"]
    assert saved.spec_of(first.id) == SPEC
    saved.remove(first.id, "ada")
    assert (len(saved.listed()), saved.spec_of(first.id)) == (1, None)


def test_a_redis_that_could_lose_uploads_draws_a_warning(tmp_path):
    with Redis(tmp_path / "other") as redis:
        assert durability_warning(redis.url) is None
        redis.client.config_set("appendonly", "no")
        assert "appendonly" in durability_warning(redis.url)
        redis.client.config_set("maxmemory", "1gb", "maxmemory-policy", "allkeys-lru")
        assert "noeviction" in durability_warning(redis.url)
