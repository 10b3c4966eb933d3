from playwright.sync_api import expect

SPEC = {
    "analysis": "common_breaks",
    "series": [{"catalog": "hadcrut5-global"}, {"catalog": "forcing-ghg"}],
    "start": "1900",
    "end": "1992",
    "draws": 99,
}


def test_a_visitor_builds_a_restriction_and_then_asks_for_one_more_break(dashboard):
    dashboard.open("/common-breaks", SPEC)
    expect(dashboard.verdict).to_contain_text("break on the same date")

    dashboard.choose("Hypothesis", "My own restrictions")
    dashboard.choose("Kind", "A fixed lag between two")
    expect(dashboard.verdict).to_contain_text("5 years after")
    dashboard.type("Lag", "90")
    expect(dashboard.page.get_by_text("cannot be met under the trimming").first).to_be_visible()

    dashboard.choose("Question", "Is there one more break?")
    expect(dashboard.verdict).to_contain_text("a break in “HadCRUT5 global”")
    assert (dashboard.spec["analysis"], dashboard.spec["breaks"]) == ("extra_break", [0, 1])
