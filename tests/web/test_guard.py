"""The password and the headers, on a small app with the real hooks."""

import time

import pytest
from flask import Flask

from analytics.errors import InputError
from trendbreak import web
from trendbreak.commands.serve import exposure_warning
from trendbreak.locations import ASSETS
from trendbreak.settings import settings
from trendbreak.web.server import listen

PASSWORD = "wärming 1971"


def bearer(password=PASSWORD):
    return {"Authorization": f"Bearer {password}".encode().decode("latin-1")}


@pytest.fixture
def browser(configure, tmp_path):
    def start(**changes):
        configure(**{"home": tmp_path, "password": PASSWORD, "max_guesses": 3} | changes)
        prefix = settings().path_prefix
        server = Flask(__name__, static_folder=ASSETS, static_url_path=f"{prefix}assets")
        server.add_url_rule(f"{prefix}<path:path>", "page", lambda path: "a page")
        web.install(server)
        return server.test_client()

    return start


def sign_in(client, password=PASSWORD, address="/sign-in", **options):
    return client.post(address, data={"password": password}, **options)


@pytest.mark.parametrize("prefix", ["/", "/lab/trendbreak/"])
def test_signing_in_leads_on_to_the_link_that_was_opened(browser, prefix):
    client, link = browser(path_prefix=prefix), f"{prefix}trend?spec=%7B%22a%22:%22x%26y%22%7D"
    form = client.get(link).location
    assert "Password" in client.get(form).text
    assert "not the password" in sign_in(client, "wrong", form).text
    assert sign_in(client, address=form).location == link
    assert client.get(link).text == "a page"


def test_without_the_password_nothing_is_served_and_the_api_never_redirects(browser):
    client = browser()
    for path in ("/api/jobs/x", "/api/uploads", "/api/nothing", "/_dash-layout"):
        assert client.get(path).status_code == 401
    for path in ("/api/jobs", "/_dash-update-component"):
        assert "password" in client.post(path).json["error"]
    for path in ("/trend", "/assets/layout.css", "/export/x/result.json", "/healthz/more"):
        assert client.get(path).location.startswith("/sign-in")
    assert client.get("/api/uploads", headers=bearer("wrong")).status_code == 401
    assert client.get("/api/uploads", headers=bearer()).json == {"uploads": []}


@pytest.mark.parametrize("wanted", ["//elsewhere.test", "https://elsewhere.test", "/\\x", "/\t/x"])
def test_signing_in_leads_to_no_other_site(browser, wanted):
    location = sign_in(browser(), query_string={"next": wanted}).location
    assert location in ("/", "/%5Cx", "/%09/x")


def test_a_session_survives_a_restart_but_not_a_new_password(browser):
    client = browser()
    sign_in(client)
    session = client.get_cookie("trendbreak_session").value
    for password, cookie, code in [
        (PASSWORD, session, 200),
        (PASSWORD, "in", 401),
        ("new", session, 401),
    ]:
        later = browser(password=password, max_guesses=4)
        later.set_cookie("trendbreak_session", cookie)
        assert later.get("/api/uploads").status_code == code


def test_guesses_are_limited_by_address_for_a_minute(browser, monkeypatch):
    signed_in, guesser = browser(), browser()
    sign_in(signed_in)
    for n in range(2):
        sign_in(guesser, "wrong", headers={"X-Forwarded-For": f"192.0.2.{n}"})
    guesser.get("/api/uploads", headers=bearer("wrong"))
    assert "Too many" in sign_in(guesser).text
    assert guesser.get("/api/uploads", headers=bearer()).status_code == 429
    assert signed_in.get("/api/uploads").status_code == 200
    assert sign_in(browser(), environ_base={"REMOTE_ADDR": "192.0.2.9"}).status_code == 303
    later = time.time() + 61
    monkeypatch.setattr(time, "time", lambda: later)
    assert sign_in(guesser).status_code == 303


def test_behind_a_declared_proxy_each_client_has_its_own_guesses(browser):
    client = browser(proxies=1)
    for _ in range(3):
        sign_in(client, "wrong", headers={"X-Forwarded-For": "192.0.2.1"})
    reply = sign_in(client, headers={"X-Forwarded-For": "192.0.2.2", "X-Forwarded-Proto": "https"})
    assert "Secure; HttpOnly" in reply.headers["Set-Cookie"]
    assert "Strict-Transport-Security" in reply.headers


def test_assets_are_compressed_and_cached_and_answers_are_not_cached(browser):
    client = browser(password="")
    asset = client.get("/assets/layout.css?m=1", headers={"Accept-Encoding": "gzip"})
    assert (asset.content_encoding, asset.cache_control.immutable) == ("gzip", True)
    assert "Set-Cookie" not in asset.headers
    answer = client.get("/api/uploads")
    assert answer.cache_control.no_store
    assert answer.headers["X-Content-Type-Options"] == "nosniff"
    assert "'unsafe-inline'" not in answer.content_security_policy.script_src


def test_a_page_on_another_site_cannot_post(browser):
    reply = browser(password="").post(
        "/api/uploads", data=b"x", headers={"Sec-Fetch-Site": "cross-site"}
    )
    assert reply.status_code == 403


def test_only_a_wide_address_without_a_password_draws_a_warning(configure):
    assert "TRENDBREAK_PASSWORD" in exposure_warning("0.0.0.0")
    assert exposure_warning("127.0.0.1") is exposure_warning("::1") is None
    configure(password="set")
    assert exposure_warning("0.0.0.0") is None


def test_a_port_in_use_and_a_bad_setting_get_a_sentence(configure):
    with listen("127.0.0.1", 0) as taken, pytest.raises(InputError, match="--port"):
        listen("127.0.0.1", taken.getsockname()[1])
    configure(max_queue="many")
    with pytest.raises(InputError, match="TRENDBREAK_MAX_QUEUE"):
        settings()
