import gzip
import json

import numpy as np
import pytest
import xarray as xr
from playwright.sync_api import expect

from tests.browser.conftest import Dashboard
from tests.made_fields import monthly_field, saved, yearly_field
from tests.provider_server import Reply, running_provider
from tests.servers import running_server


def upload(dashboard, path):
    with dashboard.page.expect_file_chooser() as chooser:
        dashboard.page.get_by_text("Upload a field").click()
    chooser.value.set_files(path)


def on_the_map(dashboard, lat, lon):
    """The pixel of a place."""
    plot = dashboard.page.locator("#main-figure")
    plot.scroll_into_view_if_needed()
    across, up = plot.evaluate("plot => [plot.layout.xaxis.range, plot.layout.yaxis.range]")
    box = plot.locator(".nsewdrag").bounding_box()
    x, y = np.interp(lon, across, [0, 1]), np.interp(lat, up, [1, 0])
    return box["x"] + x * box["width"], box["y"] + y * box["height"]


def downloaded(dashboard, label):
    with dashboard.page.expect_download() as download:
        dashboard.page.get_by_text(label, exact=True).first.click()
    return download.value.path()


def test_from_an_upload_to_a_cell_a_box_and_another_page(dashboard, tmp_path):
    page, field = dashboard.page, yearly_field()
    dashboard.open("/maps")
    expect(dashboard.headline).to_contain_text("North American temperature")
    packed = tmp_path / "mine.nc.gz"
    packed.write_bytes(gzip.compress(saved(field, tmp_path / "mine.nc").read_bytes()))
    upload(dashboard, packed)
    expect(dashboard.headline).to_contain_text("Over 1950–2009, the trend of “tas” changed")
    dashboard.settle()
    expect(page.locator("#main-figure")).to_contain_text("hatched: no evidence of a change")
    assert xr.load_dataset(downloaded(dashboard, "NetCDF")).break_found.sel(lat=30).all()
    assert downloaded(dashboard, "PNG").read_bytes().startswith(b"\x89PNG")

    page.mouse.click(*on_the_map(dashboard, 32, 95), delay=60)
    expect(page.get_by_role("heading", name="The cell at 30°N 90°E")).to_be_in_viewport()
    expect(page.locator("#details")).to_contain_text("The slope changed around 198")
    dashboard.settle()

    page.mouse.move(*on_the_map(dashboard, 40, 120))
    page.mouse.down()
    page.mouse.move(*on_the_map(dashboard, 0, 240), steps=4)
    page.mouse.up()
    expect(page.get_by_role("heading", name="The mean of")).to_contain_text("°W")
    dashboard.settle()
    box = field.sel(lat=slice(0, 40), lon=slice(120, 240))
    expected = box.weighted(np.cos(np.radians(box.lat))).mean(["lat", "lon"])

    dashboard.click("Use this series on the other pages")
    expect(dashboard.headline).to_contain_text("mean of")
    result = json.loads(downloaded(dashboard, "JSON result").read_text())
    assert result["data"][0]["values"] == pytest.approx(expected.values)
    dashboard.go_to("Robust test")
    expect(dashboard.series_in_view).to_contain_text("mine.nc.gz, mean of")


@pytest.mark.slow
def test_a_field_brought_as_a_series_is_led_here_and_its_variable_and_level_are_chosen(
    dashboard, tmp_path
):
    levels = monthly_field().expand_dims(plev=[85000, 50000])
    path = saved(xr.Dataset({"tas": monthly_field(), "ta": levels}), tmp_path / "two.nc")
    dashboard.open("/trend")
    dashboard.upload(path)
    dashboard.click("Map this field")
    expect(dashboard.problem).to_contain_text("several fields")
    dashboard.choose("Variable", "ta (ta)")
    expect(dashboard.problem).to_contain_text("85000, 50000")
    dashboard.choose("plev", "50000")
    expect(dashboard.headline).to_contain_text("ta, plev 50000")
    dashboard.choose("Season", "JJA")
    expect(dashboard.headline).to_contain_text("JJA")
    dashboard.page.get_by_text("Crop the field").click()
    dashboard.type("South", "0")
    assert dashboard.spec["region"] == {"lat": [0, 90]}


@pytest.mark.slow
def test_an_observed_field_is_downloaded_and_pinned(chromium, tmp_path, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    content = saved(monthly_field().rename("tempanomaly"), tmp_path / "sent").read_bytes()
    with running_provider() as provider:
        provider.serve_in_place_of(["gistemp-field"], tmp_path)
        with (
            running_server(tmp_path / "home", catalog_folder=tmp_path, workers=1) as server,
            chromium.new_page() as page,
        ):
            dashboard = Dashboard(page, server.url)
            dashboard.open("/maps")
            page.get_by_text("Download an observed field").click()
            button = page.get_by_role("button", name="GISTEMP surface temperature")
            provider.reply = Reply(status=404)
            button.click()
            expect(dashboard.problem).to_contain_text("could not be downloaded")
            provider.reply = Reply(gzip.compress(content))
            page.evaluate("document.querySelectorAll('aside details').forEach(d => d.open = true)")
            button.click()
            expect(dashboard.headline).to_contain_text("GISTEMP surface temperature")
            assert set(dashboard.spec["field"]) == {"catalog", "download"}
            assert dashboard.faults == []
