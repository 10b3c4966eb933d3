"""The series that follows a user, the settings that do not, and the buttons that change them."""

import json
from urllib.parse import quote

from playwright.sync_api import expect

from tests.browser.test_newcomer import bent_series

TREND = {"analysis": "trend", "version": 2, "draws": 99}
MONTHLY = {"catalog": "gistemp-global-monthly"}


def test_the_series_follows_unchanged_and_each_page_keeps_its_settings(dashboard):
    dashboard.open("/trend", TREND | {"series": MONTHLY, "start": "1990", "breaks": 1})
    answer = dashboard.headline.inner_text()

    dashboard.go_to("Common breaks")
    expect(dashboard.series_in_view).to_contain_text("averaged on this page only")
    assert dashboard.spec["start"] == "1990"

    dashboard.go_to("Trend")
    expect(dashboard.headline).to_have_text(answer)
    expect(dashboard.field("Breaks")).to_have_value("1")
    assert dashboard.spec["series"] == MONTHLY

    dashboard.click("Since 1970")
    expect(dashboard.series_in_view).to_contain_text("Back to your series, GISTEMP")
    with dashboard.page.expect_response("**/_dash-update-component*"):
        dashboard.page.get_by_role("link", name="Sensitivity").click()
    expect(dashboard.series_in_view).to_contain_text("GISTEMP global, monthly · 1990-01")
    dashboard.page.get_by_role("button", name="Cancel").click()


def test_a_new_series_takes_none_of_an_examples_assumptions(dashboard, tmp_path):
    lake = bent_series(tmp_path / "lake.csv")
    example = TREND | {"series": {"catalog": "hadcrut5-global"}, "breaks": 3}
    dashboard.open(f"/trend?example=1&spec={quote(json.dumps(example))}")
    expect(dashboard.field("Breaks")).to_have_value("3")
    dashboard.upload(lake)
    expect(dashboard.headline).to_contain_text("1985")
    expect(dashboard.field("Breaks")).to_have_value("Choose for me")

    dashboard.go_to("Common breaks")
    dashboard.page.locator(".examples a:not(.waiting)", has_text="1992").first.click()
    expect(dashboard.field("To")).to_have_value("1992")
    dashboard.upload(lake)
    expect(dashboard.field("To")).to_have_value("")
    expect(dashboard.field("From")).to_have_value("")


def test_an_old_link_moves_on_in_one_click_and_the_papers_noise_is_another(dashboard):
    released = {"analysis": "trend", "series": {"catalog": "hadcrut5-global"}, "draws": 99}
    dashboard.open("/trend", released)
    expect(dashboard.field("Kernel")).to_be_visible()
    as_released = dashboard.headline.inner_text()

    dashboard.click("Use today's defaults")
    expect(dashboard.verdict).to_contain_text("The papers' treatment of the noise finds")
    assert [dashboard.spec[key] for key in ("version", "noise", "draws")] == [2, "slow", 99]
    expect(dashboard.field("Kernel")).to_have_count(0)

    dashboard.click("Short memory only, as in the papers")
    expect(dashboard.headline).to_have_text(as_released)


def test_a_cautions_button_removes_it_and_a_refusals_mends_it(dashboard):
    dashboard.open("/trend", TREND | {"series": {"catalog": "nile"}, "breaks": 1, "draws": 9})
    caution = dashboard.page.locator(".advice li:has(button)").first
    text = caution.locator("span").text_content()
    caution.locator("button").dispatch_event("click")
    expect(dashboard.page.get_by_text(text)).to_have_count(0)

    dashboard.type("Trimming", "45")
    dashboard.choose("Breaks", "3")
    dashboard.problem.get_by_role("button").click()
    expect(dashboard.page.locator("#answer")).to_have_class("current")
    expect(dashboard.page.get_by_role("alert")).to_have_count(0)
