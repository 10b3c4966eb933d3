import pytest
from playwright.sync_api import expect

TREND = {"analysis": "trend", "series": {"catalog": "hadcrut5-global"}, "breaks": 1, "draws": 99}


def test_one_click_sweeps_an_analysis_and_a_cell_opens_it_again(dashboard):
    dashboard.open("/trend", TREND)
    dashboard.click("Does the answer survive?")
    expect(dashboard.headline).to_contain_text("“evidence of a break” holds in")
    expect(dashboard.headline).to_contain_text("recur")
    assert (dashboard.spec["base"]["breaks"], dashboard.spec["vary"]["noise"]) == (
        "auto",
        ["slow", "short"],
    )

    dashboard.type("Trimming", "0.1, 0.9")
    expect(dashboard.page.locator(".cautions")).to_contain_text("6 cells could not be computed")

    box = dashboard.page.locator("#main-figure .nsewdrag").bounding_box()
    x, y = box["x"] + box["width"] / 4, box["y"] + box["height"] / 2
    dashboard.page.mouse.move(x, y)
    expect(dashboard.page.locator("#main-figure .hovertext")).to_be_visible()
    dashboard.page.mouse.click(x, y)
    expect(dashboard.page.locator("h1")).to_have_text("When did the trend change?")
    assert dashboard.spec["series"] == {"catalog": "gistemp-global"}


@pytest.mark.slow
def test_cells_appear_as_they_finish_and_cancel_keeps_them(dashboard):
    base = TREND | {"draws": 20_000, "breaks": 2}
    dashboard.visit(
        "/sensitivity", {"analysis": "sweep", "base": base, "vary": {"seed": [*range(200)]}}
    )
    expect(dashboard.verdict).to_contain_text("so far")
    dashboard.page.get_by_role("button", name="Cancel").click()
    expect(dashboard.problem).to_contain_text("Cancelled")
    expect(dashboard.verdict).to_contain_text("so far")


def test_a_lesson_follows_its_slider_in_presentation_mode(dashboard):
    dashboard.open("/lab/lessons", {"analysis": "lesson", "lesson": "two_rays"})
    before = dashboard.verdict.text_content()
    dashboard.click("Present")
    dashboard.page.get_by_role("slider").press("End")
    expect(dashboard.verdict).to_contain_text("an interval (100%)")
    assert "an interval (100%)" not in before
    dashboard.click("Draw again")
    dashboard.page.wait_for_url("**seed%22:1*")
    dashboard.page.reload()
    dashboard.settle()
    expect(dashboard.page.get_by_text("Present")).to_have_attribute("aria-pressed", "true")
    for part in (dashboard.page.locator("#main-figure"), dashboard.page.get_by_role("slider")):
        expect(part).to_be_in_viewport(ratio=1)


def test_the_playground_sends_its_series_to_the_methods_page(dashboard):
    dashboard.open("/lab")
    answer = dashboard.verdict.text_content().partition("The method: ")[2]
    dashboard.click("Open on the method's page")
    expect(dashboard.verdict).to_have_text(answer)
    assert len(dashboard.spec["series"]["values"]) == 100


def test_an_experiment_takes_its_own_settings(dashboard):
    spec = {"analysis": "experiment", "design": "vogelsang-nawaz-table-3", "replications": 50}
    dashboard.open("/lab/experiments", spec | {"observations": 50})
    expect(dashboard.verdict).to_contain_text("of 90 figures")
    dashboard.type("Denominator slope", "0.1, 0.05")
    expect(dashboard.verdict).to_contain_text("of 18 figures")
