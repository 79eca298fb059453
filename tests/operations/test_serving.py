"""The web process as it runs in production."""

import json
import re
import socket

import pytest

from benchmarks.sandbox.installation import Installation
from benchmarks.sandbox.processes import LOOPBACK, wait_for
from benchmarks.sandbox.servers import postgres
from tests.operations.cluster import PROBED
from tests.operations.probe import data
from tests.operations.services import require_services
from tests.support import PASSWORD

URL = "https://vybros.example"
TOKEN = "s3cret-t0ken"


@pytest.fixture(scope="module")
def proxied():
    with Installation(VYBROS_URL=URL, **PROBED) as installation:
        installation.serve()
        installation.call(data.make_users)
        yield installation


def through_proxy(installation, address="203.0.113.5", scheme="https"):
    """The headers that a proxy adds. The request itself goes to the loopback port."""
    headers = {
        "Host": "vybros.example",
        "X-Forwarded-Proto": scheme,
        "X-Forwarded-For": address,
        "Origin": URL,
    }
    return installation.client.with_headers(headers)


def test_deployment_checks_pass():
    with Installation(VYBROS_URL=URL) as installation:
        assert "no issues (2 silenced)" in installation.run("check", "--deploy", "--fail-level", "WARNING")


def test_behind_a_proxy_only_plain_http_is_redirected(proxied):
    assert (
        through_proxy(proxied, scheme="http").request("GET", "/login/").headers["Location"] == f"{URL}/login/"
    )
    page = through_proxy(proxied).with_session("engineer", PASSWORD).request("GET", "/enterprises/")
    assert page.status == 200
    assert page.headers["Strict-Transport-Security"] == "max-age=31536000"
    assert "Secure" in through_proxy(proxied).request("GET", "/login/").headers["Set-Cookie"]
    assert proxied.client.request("GET", "/health/").status == 200


def test_sign_ins_are_throttled_by_the_address_that_the_proxy_saw(proxied):
    def sign_in(address, password):
        body = {"username": "rival", "password": password}
        return through_proxy(proxied, address).request("POST", "/api/v1/auth/token/", body).status

    for claimed in range(5):
        sign_in(f"198.51.100.{claimed}, 203.0.113.7", "wrong")
    assert (sign_in("203.0.113.7", PASSWORD), sign_in("203.0.113.8", PASSWORD)) == (429, 200)


def test_without_a_proxy_forwarded_headers_are_ignored(embedded):
    embedded.installation.client.with_headers({"X-Forwarded-For": "203.0.113.9"}).request("GET", "/forwarded")
    assert re.search(r"GET /forwarded 404 .* from=127\.0\.0\.1", embedded.web.output)


def test_start_is_quiet(embedded):
    assert embedded.web.output.startswith("Vybros is at http://127.0.0.1:")


def test_log_has_a_line_for_each_request_and_no_token(embedded):
    embedded.engineer.request("GET", f"/api/v1/probe/crash/7/{TOKEN}/?key={TOKEN}")
    embedded.engineer.request("GET", f"/api/v1/probe/crash/7/{TOKEN}")
    embedded.installation.client.with_session("colleague", PASSWORD).request("GET", "/bin/")
    log = embedded.web.output
    assert re.search(r"GET /api/v1/probe/crash/7/<token>/ 500 \d+ ms user=1 ", log)
    assert re.search(r"GET /api/\.\.\. 301 \d+ ms user=- ", log)
    assert re.search(r"GET /bin/ 200 \d+ ms user=2 ", log)
    assert "ZeroDivisionError" in log
    assert TOKEN not in log


@pytest.mark.parametrize("expect", ["", "Expect: 100-continue\r\n"], ids=["at once", "asking first"])
def test_oversized_upload_is_refused_before_its_body_is_sent(embedded, expect):
    head = f"POST /api/v1/calculate/ HTTP/1.1\r\nHost: localhost\r\nContent-Length: {2**32}\r\n{expect}\r\n"
    with socket.create_connection((LOOPBACK, embedded.engineer.port), timeout=60) as connection:
        connection.sendall(head.encode())
        answer = connection.makefile("rb").read()
    assert answer.startswith(b"HTTP/1.1 413 ")
    assert json.loads(answer.partition(b"\r\n\r\n")[2])["detail"] == "Файл больше предела в 50 МБ"


def test_taken_port_is_explained(embedded):
    ended = embedded.installation.attempt("serve", "--port", str(embedded.engineer.port))
    assert ended.returncode == 1
    assert "Try --port" in ended.stderr


@pytest.mark.services
def test_health_answers_503_without_the_database_and_the_workers_wait_for_it():
    require_services()
    with Installation(**PROBED) as installation:
        with postgres() as url:
            installation.environment["DATABASE_URL"] = url
            web = installation.serve()
            assert installation.client.request("GET", "/health/").json()["status"] == "ok"
        answer = installation.client.request("GET", "/health/")
        assert answer.status == 503
        assert answer.json() == {
            "status": "down",
            "database": "down",
            "broker": "unused",
            "jobs": "unknown",
            "disk": "unknown",
        }
        wait_for(lambda: web.output.count("inventory.jobs.sweeping") >= 4, "the workers' complaints")
        assert "Traceback" not in web.output
