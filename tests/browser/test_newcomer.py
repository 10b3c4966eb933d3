"""What every analysis page does, tried on the trend page."""

import io
import json

import numpy as np
import pandas as pd
from playwright.sync_api import expect

HADCRUT = {"analysis": "trend", "series": {"catalog": "hadcrut5-global"}, "breaks": 1, "draws": 99}
DROP = """(text) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([text], "dropped.csv"));
  document.dispatchEvent(new DragEvent("drop", { dataTransfer }));
}"""


def bent_series(path, name="Lake", gap=None):
    years = np.arange(1940, 2020)
    values = 0.2 * np.maximum(years - 1985, 0) + np.random.default_rng(0).normal(0, 0.05, 80)
    rows = [
        f"{year},{'' if year == gap else value}" for year, value in zip(years, values, strict=True)
    ]
    path.write_text("\n".join([f"year,{name}", *rows]))
    return path


def test_from_the_home_page_to_a_shared_upload(dashboard, new_visitor, tmp_path):
    dashboard.open("/")
    expect(dashboard.headline).to_contain_text("19")
    for way_in in (".drop", ".short-catalogue a"):
        expect(dashboard.page.locator(way_in).first).to_be_in_viewport(ratio=1)
    dashboard.click("Has warming sped up?")
    expect(dashboard.headline).to_contain_text("1970")

    dashboard.page.go_back()
    expect(dashboard.page.locator(".drop")).to_be_visible()
    dashboard.upload(bent_series(tmp_path / "lake.csv"))
    expect(dashboard.headline).to_contain_text("1985")
    dashboard.settle()
    expect(dashboard.page).to_have_title(dashboard.page.inner_text("h1") + " · Trendbreak")
    expect(dashboard.series_in_view).to_contain_text("lake.csv · column “Lake” · 1940–2019")

    colleague = new_visitor()
    colleague.page.goto(dashboard.page.url)
    expect(colleague.verdict).to_have_text(dashboard.verdict.text_content())

    dashboard.page.get_by_role("link", name="Robust test").click()
    expect(dashboard.page.locator("h1")).to_contain_text("Is the shift real")
    expect(dashboard.field("Series")).to_have_value("lake.csv")


def test_back_forward_and_reload_restore_the_view(dashboard):
    dashboard.open("/trend", HADCRUT)
    first = dashboard.verdict.text_content()
    dashboard.type("From", "1900")
    expect(dashboard.verdict).not_to_have_text(first)
    second = dashboard.verdict.text_content()
    assert dashboard.spec["start"] == "1900"

    dashboard.page.go_back()
    expect(dashboard.verdict).to_have_text(first)
    expect(dashboard.field("From")).to_have_value("")
    dashboard.page.go_forward()
    expect(dashboard.verdict).to_have_text(second)
    dashboard.page.reload()
    expect(dashboard.field("From")).to_have_value("1900")


def test_dragging_across_the_plot_sets_the_sample(dashboard):
    dashboard.open("/trend", HADCRUT)
    box = dashboard.page.locator("#main-figure .nsewdrag").first.bounding_box()
    mouse, middle = dashboard.page.mouse, box["y"] + box["height"] / 2
    mouse.move(box["x"] + box["width"] * 0.4, middle)
    mouse.down()
    mouse.move(box["x"] + box["width"] * 0.8, middle, steps=5)
    mouse.up()
    expect(dashboard.field("From")).to_have_value("1920")
    expect(dashboard.field("To")).to_have_value("1990")


def test_a_mistake_is_named_beside_its_control_and_loses_nothing(dashboard):
    dashboard.open("/trend", HADCRUT)
    dashboard.click("More settings")
    dashboard.type("From", "1700")
    expect(dashboard.page.locator("#form")).to_contain_text("outside the data")
    expect(dashboard.field("Bootstrap draws")).to_be_visible()
    expect(dashboard.field("From")).to_be_focused()
    dashboard.type("From", "1900")
    expect(dashboard.page.locator("#answer")).to_have_class("current")
    assert (dashboard.spec["draws"], dashboard.spec["start"]) == (99, "1900")


def test_a_dropped_file_with_a_gap_is_answered_and_names_stay_text(dashboard, tmp_path):
    name = "<img src=x> <b>Lake</b>"
    dashboard.open("/trend", HADCRUT)
    dashboard.page.evaluate(DROP, bent_series(tmp_path / "gap.csv", name, gap=1950).read_text())
    expect(dashboard.headline).to_contain_text(name)
    expect(dashboard.page.locator("#main-figure .legendtext", has_text=name)).to_be_visible()


def test_a_broken_link_keeps_its_other_settings(dashboard):
    dashboard.open("/trend", HADCRUT | {"trimm": 0.2})
    expect(dashboard.problem).to_contain_text("trim")
    expect(dashboard.field("Breaks")).to_have_value("1")
    dashboard.open("/trend?spec=%7B%22analysis&other=1")
    expect(dashboard.problem).to_contain_text("This link is broken")
    dashboard.open("/nowhere")
    expect(dashboard.page.locator("h1")).to_have_text("There is no such page")


def test_the_estimate_shows_while_the_bootstrap_can_be_cancelled(dashboard):
    # Long enough to outlast the page's loading on a busy machine.
    monthly = {"series": {"catalog": "gistemp-global-monthly"}, "draws": 20_000}
    monthly |= {"breaks": "auto", "max_breaks": 8, "trim": 0.05}
    dashboard.visit("/trend", HADCRUT | monthly)
    expect(dashboard.page.locator("#answer")).to_have_class("preliminary")
    dashboard.page.get_by_role("button", name="Cancel").click()
    expect(dashboard.problem).to_contain_text("Cancelled")
    expect(dashboard.verdict).to_contain_text("not a test")


def test_downloads(dashboard):
    def downloaded(control):
        with dashboard.page.expect_download() as download:
            control.first.click()
        return download.value.path().read_bytes()

    dashboard.open("/trend", HADCRUT)
    named = dashboard.page.get_by_text
    assert downloaded(named("PNG", exact=True)).startswith(b"\x89PNG")
    assert b"Source: Met Office" in downloaded(named("SVG", exact=True))
    figure = pd.read_csv(io.BytesIO(downloaded(named("CSV", exact=True))), index_col="Year")
    assert list(figure.index) == list(range(1850, 2026))
    assert figure[["HadCRUT5 global", "Trend"]].notna().all(axis=None)
    dashboard.click("A paragraph for your methods section")
    expect(dashboard.page.locator("blockquote")).to_contain_text("from 1850 to 2025")
    result = json.loads(downloaded(named("JSON result")))
    assert result["verdict"] == dashboard.verdict.text_content()
    assert result["breaks"][0]["date"].encode() in downloaded(named("HTML report"))
