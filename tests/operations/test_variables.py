"""What the settings make of an operator's variables."""

import errno
import os
import runpy
import subprocess
from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec
from types import SimpleNamespace

import pytest
from kombu import Connection
from kombu.exceptions import OperationalError

from benchmarks.sandbox.installation import Installation
from benchmarks.sandbox.processes import LOOPBACK, Process, free_port
from benchmarks.sandbox.servers import program
from config.environment import stored_secret_key
from inventory.jobs.broker import queue_lengths
from tests.operations.services import require_services
from tests.support import PASSWORD


@pytest.fixture
def settings_with(monkeypatch):
    def read(**variables):
        for name, value in variables.items():
            monkeypatch.setenv(name, value)
        return SimpleNamespace(**runpy.run_path(find_spec("config.settings").origin))

    return read


@pytest.mark.parametrize(
    ("given", "tls", "ssl"),
    [("STARTTLS", True, False), (" Ssl", False, True), ("NONE", False, False), ("", True, False)],
)
def test_the_security_of_mail_is_read_in_any_case(settings_with, given, tls, ssl):
    found = settings_with(VYBROS_SMTP_SECURITY=given)
    assert (tls, ssl) == (found.EMAIL_USE_TLS, found.EMAIL_USE_SSL)


def test_other_choices_are_read_in_any_case(settings_with):
    found = settings_with(VYBROS_LOG_LEVEL="warning", VYBROS_TIME_ZONE="asia/omsk", VYBROS_DEBUG="False")
    assert found.LOGGING["loggers"]["inventory"]["level"] == "WARNING"
    assert (found.TIME_ZONE, found.DEBUG) == ("Asia/Omsk", False)


@pytest.mark.parametrize(
    ("name", "value", "advice"),
    [
        ("VYBROS_SMTP_SECURITY", "tls", "starttls, ssl, none"),
        ("VYBROS_LOG_LEVEL", "loud", "WARNING"),
        ("VYBROS_DEBUG", "true", "1, 0"),
        ("VYBROS_TIME_ZONE", "Москва", "Europe/Moscow"),
        ("VYBROS_SMTP_PORT", "smtp", "whole number"),
        ("VYBROS_SMTP_PORT", "70000", "at most 65535"),
        ("VYBROS_HEARTBEAT_SECONDS", "0", "above 0"),
        ("VYBROS_URL", "vybros.example", "https://"),
        ("VYBROS_URL", "https://vybros.example:port", "https://"),
        ("REDIS_URL", "http://:s3cret@localhost", "rediss://"),
        ("REDIS_URL", "rediss://:s3cret@localhost?ssl_cert_reqs=yes", "required"),
        ("REDIS_URL", "rediss://:s3cret@localhost?ssl_ca_certs=absent.pem", "no such file"),
    ],
)
def test_an_unknown_value_is_refused(settings_with, name, value, advice):
    with pytest.raises(SystemExit, match=f"{name}.*{advice}") as refusal:
        settings_with(**{name: value})
    assert "s3cret" not in str(refusal.value)


def test_the_refusal_is_one_line():
    with Installation(VYBROS_SMTP_SECURITY="tls") as installation:
        ended = installation.attempt("check")
    assert ended.returncode == 1
    assert ended.stderr == "VYBROS_SMTP_SECURITY is 'tls', but must be one of: starttls, ssl, none.\n"


@pytest.mark.parametrize(
    ("given", "host"),
    [
        ("https://пример.рф", "xn--e1afmkfd.xn--p1ai"),
        ("HTTPS://Пример.РФ:443/", "xn--e1afmkfd.xn--p1ai"),
        ("https://[2001:db8::1]:8443", "[2001:db8::1]:8443"),
    ],
)
def test_a_browser_signs_in_at_the_public_address(settings_with, settings, client, engineer, given, host):
    found = settings_with(VYBROS_URL=given)
    settings.ALLOWED_HOSTS, settings.CSRF_TRUSTED_ORIGINS = found.ALLOWED_HOSTS, found.CSRF_TRUSTED_ORIGINS
    form = {"username": "engineer", "password": PASSWORD}
    assert client.post("/login/", form, headers={"Host": host}).status_code == 302
    assert [f"https://{host}"] == found.CSRF_TRUSTED_ORIGINS
    assert found.SESSION_COOKIE_SECURE


def test_the_secret_key_stays_where_hard_links_fail(tmp_path, monkeypatch):
    def refuse(*_):
        raise PermissionError(errno.EPERM, "as on exFAT")

    monkeypatch.setattr(os, "link", refuse)
    with ThreadPoolExecutor(8) as starts:
        [key] = set(starts.map(stored_secret_key, [tmp_path] * 8))
    [file] = tmp_path.iterdir()
    assert (stored_secret_key(tmp_path), file.read_text(), file.stat().st_mode & 0o777) == (key, key, 0o600)


def test_an_empty_key_file_is_filled_and_an_unstorable_key_is_reported(tmp_path, caplog):
    (tmp_path / "secret-key").touch()
    assert stored_secret_key(tmp_path) == stored_secret_key(tmp_path) != ""
    assert stored_secret_key(tmp_path / "secret-key" / "no folder")
    assert "Set VYBROS_SECRET_KEY" in caplog.text


@pytest.fixture(scope="module")
def tls_redis(tmp_path_factory):
    """Its port, and its self-signed certificate, which is for the name `localhost` alone."""
    require_services()
    folder, port = tmp_path_factory.mktemp("redis"), free_port()
    request = "req -x509 -nodes -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -keyout key.pem -out ca.pem"
    names = "-subj /CN=localhost -addext subjectAltName=DNS:localhost"
    subprocess.run(["openssl", *request.split(), *names.split()], cwd=folder, check=True, capture_output=True)
    options = f"--bind {LOOPBACK} --port 0 --tls-port {port} --tls-auth-clients no"
    files = "--tls-cert-file ca.pem --tls-key-file key.pem"
    with Process(
        [program("redis-server"), *options.split(), *files.split()], folder / "log", cwd=folder
    ) as server:
        server.wait_until_it_says("Ready to accept connections")
        yield port, folder / "ca.pem"


def kombu_connects(url):
    try:
        with Connection(url) as broker:
            broker.ensure_connection(max_retries=0)
    except OperationalError:
        return False
    return True


@pytest.mark.services
@pytest.mark.parametrize(
    ("url", "trusted"),
    [
        ("rediss://localhost:{}/0", False),
        ("REDISS://localhost:{}/0?ssl_ca_certs={}", True),
        ("rediss://127.0.0.1:{}/0?ssl_ca_certs={}", False),
        ("rediss://localhost:{}/0?ssl_cert_reqs=CERT_NONE", True),
    ],
    ids=["unknown authority", "private authority", "another name", "checks switched off"],
)
def test_both_clients_of_redis_check_its_certificate(settings_with, settings, tls_redis, url, trusted):
    settings.REDIS_URL = settings_with(REDIS_URL=url.format(*tls_redis)).REDIS_URL
    assert (kombu_connects(settings.REDIS_URL), queue_lengths() is not None) == (trusted, trusted)
