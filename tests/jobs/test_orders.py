from dataclasses import replace

import pytest

from analytics.errors import InputError
from trendbreak.jobs import orders
from trendbreak.jobs.orders import Weight, order_for

SPEC = {"analysis": "trend", "series": {"mean_of": [{"catalog": "noaa-land"}] * 2}}


def test_defaults_and_the_order_of_keys_do_not_change_an_id():
    spelled_out = {"draws": 999, "seed": 0} | dict(reversed(SPEC.items()))
    assert order_for(spelled_out).id == order_for(SPEC).id != order_for(SPEC | {"seed": 1}).id


def test_other_data_at_any_depth_give_another_id(monkeypatch):
    before, load = order_for(SPEC).id, orders.load_series
    monkeypatch.setattr(orders, "load_series", lambda s: replace(load(s), values=-load(s).values))
    assert order_for(SPEC).id != before


def test_other_code_gives_another_id(monkeypatch):
    before = order_for(SPEC).id
    monkeypatch.setattr(orders, "code_version", lambda: "next")
    assert order_for(SPEC).id != before


def test_more_draws_look_heavier():
    assert [order_for(SPEC | {"draws": n}).weight for n in (0, 999, 20_000)] == list(Weight)[:3]


def test_a_missing_upload_is_refused_beside_its_control():
    with pytest.raises(InputError, match="not on this server") as refusal:
        order_for(SPEC | {"series": {"upload": "0" * 64}})
    assert refusal.value.field == "series"
