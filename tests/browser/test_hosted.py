"""A colleague's day behind nginx: a path prefix, a password, and the docs' own proxy settings."""

import json
import re
import socket
from urllib.parse import quote

import pytest
import requests
from playwright.sync_api import expect

from tests.servers import ROOT, Service, free_port, program, running_server

PASSWORD = "cooling 1941"
SPEC = {"analysis": "trend", "series": {"catalog": "noaa-land"}, "breaks": 1, "draws": 0}
NGINX = """
daemon off; master_process off; pid nginx.pid; error_log stderr; events {}
http {
    access_log off;
    client_body_temp_path tmp; proxy_temp_path tmp; fastcgi_temp_path tmp;
    uwsgi_temp_path tmp; scgi_temp_path tmp;
    server { listen 127.0.0.1:PORT; LOCATION }
}
"""


class Proxy(Service):
    def __init__(self, folder, upstream_port):
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}/trendbreak/"
        documented = re.search(r"```nginx\n(.*?)```", (ROOT / "docs/hosting.md").read_text(), re.S)
        location = documented[1].replace(":8050", f":{upstream_port}")
        config = NGINX.replace("PORT", str(self.port)).replace("LOCATION", location)
        (folder / "nginx.conf").write_text(config)
        command = [program("nginx"), "-p", str(folder), "-c", "nginx.conf", "-e", "stderr"]
        super().__init__(command, folder / "nginx.log", None)

    def is_ready(self):
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    home = tmp_path_factory.mktemp("hosted")
    settings = {"path_prefix": "/trendbreak", "proxies": 1, "password": PASSWORD, "workers": 1}
    with running_server(home, **settings) as server, Proxy(home, server.port) as proxy:
        yield proxy


def sign_in(visitor, address):
    visitor.page.goto(address)
    visitor.field("Password").fill(PASSWORD)
    visitor.page.get_by_role("button", name="Sign in").click()
    visitor.settle()


def test_a_link_to_an_upload_opens_for_a_colleague_who_signs_in(site, dashboard, new_visitor):
    sign_in(dashboard, f"{site.url}saved")
    dashboard.open("/trend", SPEC)
    rows = "".join(f"{1950 + t},{abs(t - 30) + t % 3}\n" for t in range(60))
    with dashboard.page.expect_file_chooser() as chooser:
        dashboard.page.get_by_text("Upload a file").click()
    chooser.value.set_files(
        {"name": "mine.csv", "mimeType": "text/csv", "buffer": f"year,x\n{rows}".encode()}
    )
    expect(dashboard.verdict).to_contain_text("1980")
    expect(dashboard.page).to_have_url(re.compile("upload"))  # written after the verdict is painted

    colleague = new_visitor()
    sign_in(colleague, dashboard.page.url)
    expect(colleague.verdict).to_have_text(dashboard.verdict.text_content())
    for label in ("JSON result", "PNG"):
        with colleague.page.expect_download() as download:
            colleague.page.get_by_text(label, exact=True).first.click()
        assert download.value.path().stat().st_size > 1000


def test_a_long_link_survives_signing_in(site, dashboard):
    values = [round(abs(t - 700) / 100 + t % 3 / 7, 4) for t in range(1000)]
    spec = SPEC | {"series": {"values": values, "start": "1000"}}
    link = f"{site.url}trend?spec={quote(json.dumps(spec))}"
    assert len(link) > 8000
    assert "not the password" in requests.post(link, data={"password": "wrong"}).text
    assert requests.post(link, data={"password": PASSWORD}).url.startswith(link)
    sign_in(dashboard, link)
    expect(dashboard.verdict).to_contain_text("1700")


def test_scripts_reach_the_api_through_the_proxy_with_the_password(site):
    assert requests.get(f"{site.url}healthz").ok
    assert requests.post(f"{site.url}api/jobs", json=SPEC).status_code == 401
    bearer = {"Authorization": f"Bearer {PASSWORD}"}
    assert "id" in requests.post(f"{site.url}api/jobs", json=SPEC, headers=bearer).json()
    large = requests.post(f"{site.url}api/uploads", data=bytes(21 * 2**20), headers=bearer)
    assert "limit of 20 MB" in large.json()["error"]
