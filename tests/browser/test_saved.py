import re

from playwright.sync_api import expect

SPEC = {"analysis": "trend", "series": {"catalog": "noaa-land"}, "breaks": 1, "draws": 0}
NAME = '<img src=x onerror="alert(1)"> **Land** & <b>sea</b>'


def save(visitor, name):
    visitor.field("Name").fill(name)
    visitor.click("Save to the list")


def test_a_colleague_opens_a_saved_analysis_and_only_its_author_removes_it(dashboard, new_visitor):
    dashboard.open("/trend", SPEC)
    verdict = dashboard.verdict.text_content()
    dashboard.click("Save")
    expect(dashboard.field("Name")).to_have_value(re.compile(r"NOAA land, 1\d+–\d+: When did"))
    save(dashboard, "  ")
    expect(dashboard.problem).to_contain_text("Give the analysis a name")
    save(dashboard, NAME)
    expect(dashboard.page.get_by_role("status")).to_have_text(f"Saved as “{NAME}”.")

    colleague = new_visitor()
    colleague.open("/saved", SPEC)
    save(colleague, NAME.upper())
    expect(colleague.problem).to_contain_text("is already on the list")
    expect(colleague.page.get_by_role("button", name="Remove")).to_have_count(0)
    colleague.page.get_by_role("link", name=NAME, exact=True).click()
    expect(colleague.verdict).to_have_text(verdict)

    dashboard.page.on("dialog", lambda dialog: dialog.accept())
    dashboard.click("Remove")
    expect(dashboard.page.get_by_role("link", name=NAME)).to_have_count(0)


def test_a_broken_link_saves_nothing(dashboard):
    dashboard.open("/saved", SPEC | {"series": {"file": "private.csv"}})
    expect(dashboard.problem).to_contain_text("nothing to save")
    expect(dashboard.page.get_by_text("Save to the list")).to_be_hidden()
