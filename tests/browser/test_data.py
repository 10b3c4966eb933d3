import json
from urllib.parse import parse_qs, quote, urlsplit

import pytest
from playwright.sync_api import expect

from tests.provider_server import Reply, running_provider, zonal_table
from tests.servers import running_server
from trendbreak.specs.parse import parse_spec

SAVED = "Station <b>A</b>\n\nYear;Temp;Rain\n" + "".join(
    f"{1950 + t};{'-999' if t == 5 else f'{t % 7},5'};{t % 4},25\n" for t in range(40)
)


@pytest.fixture(scope="module")
def provider():
    with running_provider() as server:
        yield server


@pytest.fixture(scope="module")
def site(tmp_path_factory, provider):
    team = tmp_path_factory.mktemp("team")
    provider.serve_in_place_of(["gistemp-nh", "gistemp-sh"], team)
    with running_server(tmp_path_factory.mktemp("site"), catalog_folder=team) as server:
        yield server


def link(**query):
    return "/data?" + "&".join(f"{key}={quote(json.dumps(value))}" for key, value in query.items())


def shown(dashboard):
    return json.loads(parse_qs(urlsplit(dashboard.page.url).query)["series"][0])


def fact(dashboard, name, card="#series-summary"):
    return dashboard.page.locator(f"{card} dt:text-is('{name}') + dd")


def upload(dashboard, button, content, name="station.csv"):
    with dashboard.page.expect_file_chooser() as chooser:
        dashboard.page.get_by_role("button", name=button, exact=True).first.click()
    chooser.value.set_files({"name": name, "mimeType": "text/csv", "buffer": content})


def test_a_saved_file_is_previewed_corrected_prepared_and_analysed(dashboard):
    page = dashboard.page
    dashboard.open("/data")
    upload(dashboard, "Upload a file", SAVED.encode("utf-16"))
    expect(fact(dashboard, "Span")).to_have_text("1950 to 1989")
    expect(fact(dashboard, "Missing")).to_have_text("1: 1955")
    expect(fact(dashboard, "Time column", "#understood")).to_have_text("Year")
    expect(fact(dashboard, "Read as missing", "#understood")).to_contain_text("999")
    dashboard.type("Units", "K")
    expect(fact(dashboard, "Units")).to_have_text("K")
    dashboard.choose("Add a step", "Interpolate short gaps")
    expect(fact(dashboard, "Missing")).to_have_text("None")

    page.reload()
    with page.expect_download() as saved:
        dashboard.click("Download as CSV")
    assert "1955,5.5" in saved.value.path().read_text(encoding="utf-8-sig").split()
    page.locator("#data-preview").get_by_text("When did the trend change?").click()
    expect(page.locator("#verdict .notes")).to_contain_text("interpolated: 1955")


def test_pasted_text_gets_the_readers_question_and_can_be_deleted(dashboard, new_visitor):
    page = dashboard.page
    dashboard.open("/data")
    page.get_by_label("From pasted text").fill("1.5\n0.25\n3.5\n2.75\n")
    dashboard.click("Read this text")
    expect(dashboard.problem).to_contain_text("start")
    dashboard.type("Start", "1961Q1")
    expect(fact(dashboard, "Span")).to_have_text("1961Q1 to 1961Q4")

    other = new_visitor()
    other.open("/data")
    expect(other.page.get_by_text("Your uploads")).to_have_count(0)
    dashboard.click("← All data")
    page.on("dialog", lambda dialog: dialog.accept())
    page.get_by_label("Delete Pasted text").click()
    expect(page.get_by_text("Your uploads")).to_have_count(0)
    page.go_back()
    expect(dashboard.problem).to_contain_text("Upload the file again")


def test_a_refusal_shows_the_lines_at_fault(dashboard):
    rows = "".join(f"{1900 + t - (t == 30)},{t}.5\n" for t in range(60))
    dashboard.open("/data")
    upload(dashboard, "Upload a file", f"year,value\n{rows}".encode())
    expect(dashboard.problem).to_contain_text("1929")
    expect(dashboard.page.locator("#understood pre")).to_contain_text("32 │ 1929,30.5")


def test_a_list_of_events_leads_to_the_volcano_page(dashboard):
    events = b"year,volcano,size\n1815,Tambora,28.1\n1257,Samalas,59.4\n1600,Huaynaputina,19\n"
    dashboard.open("/data")
    upload(dashboard, "Upload a file", events)
    expect(dashboard.verdict).to_contain_text("3 events, from 1257 to 1815")
    onward = dashboard.page.get_by_text("Use it as the eruption list").get_attribute("href")
    spec = json.loads(parse_qs(urlsplit(onward).query)["spec"][0])
    assert parse_spec(spec).eruptions.upload == shown(dashboard)["upload"]


def test_the_catalogue_is_searched_and_gives_credit(dashboard):
    dashboard.open("/data")
    dashboard.page.get_by_label("Search").fill("noaa ocean")
    expect(dashboard.page.locator("[data-entry]:visible")).to_have_count(1)
    dashboard.click("NOAA ocean")
    expect(fact(dashboard, "Terms", "#data-preview")).to_contain_text("public domain")
    dashboard.open("/data?entry=noaa-oceans")
    expect(dashboard.problem).to_contain_text("Did you mean “noaa-ocean”")


def test_a_filter_of_another_frequency_is_mended_and_drawn(dashboard):
    step = {"step": "filter", "modes": [{"catalog": "forcing-volcanic"}]}
    dashboard.open(link(series={"catalog": "gistemp-global-monthly", "steps": [step]}))
    dashboard.click("Add that step")
    expect(dashboard.page.locator(".legendtext")).to_have_text(["Before", "After", "Removed"])
    assert [step["step"] for step in shown(dashboard)["steps"]] == ["annual_mean", "filter"]


@pytest.mark.slow
def test_an_example_opens_once_its_series_are_uploaded_or_downloaded(new_visitor, provider):
    both = {"mean_of": [{"catalog": "gistemp-nh"}, {"catalog": "gistemp-sh"}]}
    example = {"analysis": "trend", "series": both, "breaks": 0, "draws": 0}
    address = link(series={"catalog": "gistemp-nh"}, example=example)

    offline, provider.reply = new_visitor(), Reply(status=404)
    offline.open(address)
    offline.click("Download")
    expect(offline.problem).to_contain_text("upload it")
    upload(offline, "Upload it instead", zonal_table(1990))
    offline.click("Open the example")
    expect(offline.page.locator("#main-caption")).to_contain_text("station.csv, uploaded")

    online, provider.reply = new_visitor(), Reply(zonal_table(2000))
    online.open(address)
    online.click("Download them all")
    expect(fact(online, "Span")).to_have_text("1950 to 2000")
    assert "download" in shown(online)
    online.click("Open the example")
    expect(online.page.locator("#main-caption")).to_contain_text("downloaded")


def test_a_files_columns_errors_and_odd_cells_are_offered(dashboard):
    rows = "".join(f"{50 + at * at},{at % 7}.5,0.{at % 3 + 1},{at or '<1'}\n" for at in range(40))
    dashboard.open("/data")
    upload(dashboard, "Upload a file", f"Age (yr BP),d18O,Standard error,dust\n{rows}".encode())
    expect(fact(dashboard, "Main series", "#understood")).to_have_text("d18O")
    expect(fact(dashboard, "Frequency", "#understood")).to_have_text("Irregular")
    dashboard.choose("Stated errors", "Standard error")
    expect(dashboard.page.locator("#series-summary")).to_contain_text("The standard errors are")
    dashboard.choose("Column", "dust")
    expect(dashboard.problem).to_contain_text("Line 2: “<1” in “dust”")
    dashboard.click("Read such cells as missing")
    expect(fact(dashboard, "Read as missing", "#understood")).to_contain_text("<1")
