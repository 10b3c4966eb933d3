from playwright.sync_api import expect


def test_a_visitor_tests_a_searched_date_then_a_known_one(dashboard):
    dashboard.open("/robust-break")
    expect(dashboard.verdict).to_contain_text("there is evidence of a shift in level")
    dashboard.click("Global temperature")
    expect(dashboard.verdict).to_contain_text("union of Sup PS and Sup T⁻¹W")
    expect(dashboard.page.get_by_text("The statistics at each candidate date")).to_be_visible()

    dashboard.type("Known date", "2300")
    expect(dashboard.page.get_by_text("2300 is outside the sample").first).to_be_visible()

    dashboard.type("Known date", "1970")
    dashboard.choose("What may shift", "Level and slope")
    expect(dashboard.verdict).to_contain_text("a shift in level or slope after 1970")
    assert (dashboard.spec["model"], dashboard.spec["date"]) == ("both", "1970")
