from playwright.sync_api import expect


def test_a_shape_is_designed_and_its_events_are_set_against_a_list(dashboard):
    series = {"catalog": "simulated-millennium"}
    dashboard.open("/volcanoes", {"analysis": "saturation", "series": series, "start": "1700"})
    expect(dashboard.verdict).to_contain_text("Chance alone would give")

    dashboard.choose("Eruption list", "Ice cores, global sulphate")
    expect(dashboard.verdict).to_contain_text("probably Tambora")

    dashboard.choose("Shape", "Volcanic, of your design")
    drawing = dashboard.page.get_by_alt_text("The shape, period by period")
    before = drawing.get_attribute("src")
    dashboard.type("Decay", "0.5")
    expect(drawing).not_to_have_attribute("src", before)
    assert dashboard.spec["shapes"] == [{"decay": 0.5, "response_time": 2, "length": 6}]

    dashboard.type("Level α", "0.6")
    expect(dashboard.problem).to_contain_text("the model fills up")
