from playwright.sync_api import expect


def test_the_example_a_mistake_and_another_example(dashboard):
    dashboard.open("/mean-variance")
    expect(dashboard.headline).to_contain_text("fell from 1,098 to 850")
    expect(dashboard.headline).to_contain_text("1898")

    dashboard.type("To", "1875")
    expect(dashboard.problem).to_contain_text("needs at least 8 observations")
    dashboard.click("Niño 3.4, winters")
    expect(dashboard.headline).to_contain_text("no evidence")
    assert dashboard.spec["series"]["catalog"] == "nino34"
