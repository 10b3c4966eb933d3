import gzip
import hashlib
from datetime import UTC, datetime

import pytest

from analytics.errors import InputError
from tests.provider_server import Reply, running_provider, zonal_table
from trendbreak.cli import main
from trendbreak.sources import catalog, fetch
from trendbreak.sources.catalog_table import catalog_table
from trendbreak.sources.downloads import copies, download
from trendbreak.sources.load import load_series, parse_series

ID = "gistemp-nh"
FILE = zonal_table(2000)


@pytest.fixture
def provider(configure, tmp_path, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with running_provider() as server:
        server.serve_in_place_of([ID, "gistemp-sh", "noaa-global-latest"], tmp_path)
        server.reply = Reply(FILE)
        configure(home=tmp_path / "home", catalog_folder=tmp_path, max_upload_mb=0.1)
        yield server


def load(series):
    return load_series(parse_series(series))


def test_a_download_is_stored_with_its_date_and_hash(provider):
    assert catalog.reference(ID) is None
    before = datetime.now(UTC).date().isoformat()
    copy = download(ID)
    assert copy.hash == hashlib.sha256(FILE).hexdigest()
    assert before <= copy.date <= datetime.now(UTC).date().isoformat()
    series = load(catalog.reference(ID))
    assert (series.name, series.values[3]) == ("GISTEMP Northern Hemisphere", 0.3)
    assert copy.date in series.source


def test_one_request_brings_every_entry_in_the_file(provider):
    download(ID)
    assert load(catalog.reference("gistemp-sh")).values[2] == 0.2
    assert provider.asked == ["/data.csv"]


def test_a_new_download_changes_no_existing_link(provider):
    download(ID)
    links = [catalog.reference(ID), {"catalog": ID}, {"catalog": "gistemp-global"}]
    before = [load(link).content_hash for link in links]
    provider.reply = Reply(zonal_table(2001, shift=1))
    download(ID)
    assert [load(link).content_hash for link in links] == before
    assert str(load(catalog.reference(ID)).end) == "2001"


FAILURES = {
    "no longer at its address": Reply(b"Gone", 404),
    "HTTP 503": Reply(status=503),
    "redirects to": Reply(status=302, headers={"Location": "/elsewhere.csv"}),
    "web page": Reply(b"<!DOCTYPE html><html><body>Sign in</body></html>"),
    "transfer was cut off": Reply(FILE[:300], length=len(FILE)),
    "cut off before": Reply(FILE[:-2], length=""),
    "it ends in 1990": Reply(zonal_table(1990), length=""),
    "limit of 0.1 MB": Reply(gzip.compress(FILE * 500), headers={"Content-Encoding": "gzip"}),
    "no column": Reply(FILE.replace(b"NHem", b"Other")),
    "is monthly": Reply(b"period,NHem\n2000-01,1.5\n2000-02,2.5\n2000-03,2.0\n"),
    "did not answer": Reply(FILE[:300], length=len(FILE), stall=True),
}


@pytest.mark.parametrize("cause", FAILURES)
def test_a_failure_offers_upload_and_leaves_the_earlier_copy_whole(provider, monkeypatch, cause):
    earlier = download(ID)
    provider.reply = FAILURES[cause]
    if provider.reply.stall:
        monkeypatch.setattr(fetch, "SILENT_SECONDS", 0.2)
    with pytest.raises(InputError, match=f"{cause}.* is unchanged.* upload it"):
        download(ID)
    assert (copies(ID), catalog.reference(ID)) == ([earlier], earlier.reference)
    assert len(load(earlier.reference)) == 51
    assert provider.asked == ["/data.csv"] * 2


def test_no_network(provider):
    provider.shutdown()
    provider.server_close()
    with pytest.raises(InputError, match=r"no network.* upload it"):
        download(ID)


def test_only_catalogue_addresses_are_fetched(provider):
    for id in (f"{provider.url}/data.csv", "hadcrut5-global"):
        with pytest.raises(InputError, match=r"not in the catalogue|nothing to download"):
            download(id)
    assert provider.asked == []


def test_a_year_that_was_unfinished_is_dropped(provider):
    provider.reply = Reply(FILE, headers={"Last-Modified": "Tue, 15 Aug 2000 08:00:00 GMT"})
    series = load(download("noaa-global-latest").reference)
    assert str(series.end) == "1999"
    assert "incomplete" in series.notes[-1]


def test_a_copy_from_another_server_is_explained(provider):
    with pytest.raises(InputError, match="another server"):
        load({"catalog": ID, "download": "0" * 64})


def test_the_command_lists_downloads_and_refreshes(provider, capsys):
    def printed(*arguments, status=0):
        assert main(["catalog", *arguments]) == status
        return "".join(capsys.readouterr())

    assert "to download" in printed("list", ID)
    assert "downloaded, 1950 to 2000" in printed("download", ID)
    assert f"{ID}: unchanged" in printed("refresh")
    assert copies(ID)[0].hash in printed("show", ID)
    assert all(entry.id in printed() for entry in catalog.entries()[:3])
    provider.reply = Reply(status=404)
    assert "upload it" in printed("download", ID, status=2)


def test_a_withdrawn_last_year_is_believed(provider):
    earlier = download(ID)
    provider.reply = Reply(zonal_table(1999))
    assert "withdrawn" in load(download(ID).reference).notes[-1]
    provider.reply = Reply(zonal_table(1998), length="")
    with pytest.raises(InputError, match="same file again"):
        download(ID)
    assert download(ID).end == "1998"
    assert len(load(earlier.reference)) == 51


def test_a_much_shorter_file_is_believed_on_a_later_day(provider, monkeypatch):
    download(ID)
    provider.reply = Reply(zonal_table(1990))
    for _ in range(2):
        with pytest.raises(InputError, match="on a later day"):
            download(ID)
    monkeypatch.setattr("trendbreak.sources.shorter_files.today", lambda: "9999-01-01")
    assert download(ID).end == "1990"


def test_a_cut_off_first_copy_can_be_replaced(provider, capsys):
    provider.reply = Reply(zonal_table(1970), length="")
    cut = download(ID)
    provider.reply = Reply(FILE)
    assert main(["catalog", "refresh", ID]) == 0
    assert f"catalog replace {ID}" in capsys.readouterr().out
    assert main(["catalog", "replace", ID]) == 0
    provider.reply = Reply(zonal_table(2001))
    download(ID)
    assert [len(load(link)) for link in ({"catalog": ID}, cut.reference)] == [51, 21]


def test_a_dated_name_is_looked_up_in_its_folder(provider, tmp_path):
    name = "aravg.ann.land_ocean.{}.v6.1.{}.asc".format
    (tmp_path / "catalog.toml").write_text(
        f'[noaa-global-latest]\naddress = "{provider.url}/{name("90S.90N", "0.202610")}"\n'
    )
    newest = name("90S.90N", "0.202701")
    listed = [name("90S.90N", "1.202612"), newest, name("00N.90N", "0.202702")]
    listing = "".join(f'<a href="{one}">{one}</a>\n' for one in listed)
    provider.reply = Reply(status=404)
    provider.replies = {"/": Reply(listing.encode()), f"/{newest}": Reply(FILE)}
    assert download("noaa-global-latest").address == f"{provider.url}/{newest}"


@pytest.mark.parametrize(("domain", "followed"), [("localhost", True), ("host", False)])
def test_redirects_are_followed_within_the_providers_domain(
    provider, tmp_path, monkeypatch, domain, followed
):
    monkeypatch.setenv("no_proxy", "127.0.0.1,localhost")
    (tmp_path / "catalog.toml").write_text(
        f'[{ID}]\naddress = "{provider.url}/old.csv"\nredirects_within = "{domain}"\n'
    )
    moved = {"Location": f"http://localhost:{provider.server_port}/new.csv"}
    provider.replies = {"/old.csv": Reply(status=301, headers=moved)}
    assert main(["catalog", "download", ID]) == (0 if followed else 2)
    assert ("/new.csv" in provider.asked) == followed


def test_the_catalogue_as_a_table(provider):
    download(ID)
    table = catalog_table().set_index("id")
    states = [f"downloaded {copies(ID)[0].date}", "to download", "bundled"]
    assert table.loc[[ID, "amo", "gisp2"], "state"].tolist() == states
    assert table.loc["gisp2", "frequency"] == "irregular"
