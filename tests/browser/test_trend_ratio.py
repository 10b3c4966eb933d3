from playwright.sync_api import expect


def test_swapping_a_known_break_and_an_unbounded_set(dashboard):
    dashboard.open("/ratio")
    expect(dashboard.verdict).to_contain_text("A ratio of 1 is rejected")
    dashboard.click("Swap the two")
    expect(dashboard.verdict).to_contain_text("was 0.")
    assert dashboard.spec["denominator"] == {"catalog": "noaa-land"}

    dashboard.type("Known break", "2017")
    expect(dashboard.problem).to_contain_text("too near the edge")
    dashboard.click("Before and after 1975")
    expect(dashboard.verdict).to_contain_text("unbounded")
