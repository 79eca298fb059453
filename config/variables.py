"""Reads the variables that have a form. A value that cannot be understood stops the start, and is never guessed at."""

import math
import os
from collections.abc import Collection
from pathlib import Path
from urllib.parse import parse_qsl, urlencode, urlsplit
from zoneinfo import ZoneInfo, available_timezones

_DEFAULT_PORTS = {"http": 80, "https": 443}


class VariableError(SystemExit):
    """Ends any process with its one line. Django would hide an ImproperlyConfigured behind a later error."""


def _one_of(name: str, given: str, choices: Collection[str]) -> str:
    for known in choices:
        if known.casefold() == given.strip().casefold():
            return known
    raise VariableError(f"{name} is {given!r}, but must be one of: {', '.join(choices)}.")


def choice(name: str, choices: Collection[str], default: str) -> str:
    return _one_of(name, os.environ.get(name) or default, choices)


def number(name: str, default: float, *, at_most: float = math.inf, whole: bool = False) -> float:
    given = os.environ.get(name) or default
    try:
        value = int(given) if whole else float(given)
    except ValueError:
        value = math.nan
    if not (0 < value <= at_most and math.isfinite(value)):
        limit = f" and at most {at_most:g}" if at_most < math.inf else ""
        raise VariableError(f"{name} is {given!r}, but must be a {'whole ' * whole}number above 0{limit}.")
    return value


def time_zone(name: str, default: str) -> str:
    given = (os.environ.get(name) or default).strip()
    try:
        return ZoneInfo(given).key
    except (KeyError, ValueError, OSError):
        if known := {zone.casefold(): zone for zone in available_timezones()}.get(given.casefold()):
            return known
    raise VariableError(f"{name} is {given!r}, but must be a time zone, such as {default}.")


def public_url(name: str) -> str:
    """As a browser sends it: in lower case, in Punycode, and without the scheme's own port."""
    given = os.environ.get(name, "").strip()
    if not given:
        return ""
    try:
        url = urlsplit(given)
        host, port = (url.hostname or "").encode("idna").decode(), url.port
    except ValueError:
        host = ""
    if not host or url.scheme not in _DEFAULT_PORTS:
        raise VariableError(f"{name} is {given!r}, but must be an address such as https://vybros.example.")
    host = f"[{host}]" if ":" in host else host
    ending = "" if port in (None, _DEFAULT_PORTS[url.scheme]) else f":{port}"
    return f"{url.scheme}://{host}{ending}{url.path.rstrip('/')}"


def redis_url(name: str) -> str:
    """With the checks of TLS written out, since kombu makes none unless told. No message shows the password."""
    given = os.environ.get(name, "").strip()
    if not given:
        return ""
    scheme, _, rest = given.partition("://")
    if scheme.lower() not in ("redis", "rediss"):
        raise VariableError(f"{name} must start with redis:// or rediss://.")
    if scheme.lower() == "redis":
        return f"redis://{rest}"
    address, _, query = rest.partition("?")
    options = dict(parse_qsl(query))
    asked = options.get("ssl_cert_reqs", "required").lower().removeprefix("cert_")
    options["ssl_cert_reqs"] = _one_of(f"ssl_cert_reqs in {name}", asked, ("required", "optional", "none"))
    asked = options.get("ssl_check_hostname", str(options["ssl_cert_reqs"] != "none"))
    options["ssl_check_hostname"] = _one_of(f"ssl_check_hostname in {name}", asked, ("true", "false"))
    if (authority := options.get("ssl_ca_certs")) and not Path(authority).is_file():
        raise VariableError(f"ssl_ca_certs in {name} is {authority!r}, but there is no such file.")
    return f"rediss://{address}?{urlencode(options, safe='/')}"
