"""An HTTP client for a server on a loopback port."""

import json
from dataclasses import dataclass, field, replace
from http.client import HTTPConnection, HTTPMessage
from typing import Any, Self
from urllib.parse import urlencode

from benchmarks.sandbox.processes import LOOPBACK, PATIENCE_SECONDS, wait_for

API = "/api/v1/"


@dataclass(frozen=True)
class Answer:
    status: int
    headers: HTTPMessage
    content: bytes

    def json(self) -> Any:
        return json.loads(self.content)


@dataclass(frozen=True)
class Client:
    port: int
    headers: dict[str, str] = field(default_factory=dict)
    patience: float = PATIENCE_SECONDS

    def with_headers(self, headers: dict[str, str]) -> Self:
        return replace(self, headers=self.headers | headers)

    def request(self, method: str, path: str, body: Any = None) -> Answer:
        """A body that is not bytes is sent as JSON."""
        content = (
            body if body is None or isinstance(body, bytes) else json.dumps(body, ensure_ascii=False).encode()
        )
        connection = HTTPConnection(LOOPBACK, self.port, timeout=self.patience)
        try:
            connection.request(method, path, content, {"Content-Type": "application/json", **self.headers})
            response = connection.getresponse()
            return Answer(response.status, response.headers, response.read())
        finally:
            connection.close()

    def api(self, method: str, route: str, body: Any = None) -> Any:
        """The JSON of an answer that must be a success."""
        answer = self.request(method, API + route, body)
        if answer.status >= 300:
            raise RuntimeError(f"{method} {route}: {answer.status} {answer.content.decode()[:1000]}")
        return answer.json()

    def upload(self, path: str, name: str, content: bytes) -> Answer:
        boundary = "vybros-upload-boundary"
        head = f'--{boundary}\r\nContent-Disposition: form-data; name="file"; filename="{name}"\r\n\r\n'
        client = self.with_headers({"Content-Type": f"multipart/form-data; boundary={boundary}"})
        return client.request("POST", path, head.encode() + content + f"\r\n--{boundary}--\r\n".encode())

    def with_token(self, username: str, password: str) -> Self:
        token = self.api("POST", "auth/token/", {"username": username, "password": password})["token"]
        return self.with_headers({"Authorization": f"Token {token}"})

    def with_session(self, username: str, password: str) -> Self:
        """Signed in through the form, as a browser is."""
        csrf = _cookies(self.request("GET", "/login/"))["csrftoken"]
        form = urlencode({"username": username, "password": password, "csrfmiddlewaretoken": csrf}).encode()
        headers = {"Content-Type": "application/x-www-form-urlencoded", "Cookie": f"csrftoken={csrf}"}
        cookies = _cookies(self.with_headers(headers).request("POST", "/login/", form))
        cookie = f"sessionid={cookies['sessionid']}; csrftoken={cookies['csrftoken']}"
        return self.with_headers({"Cookie": cookie, "X-CSRFToken": cookies["csrftoken"]})

    def finished(self, job: str) -> Any:
        """The job, once it is done or has failed."""

        def ended() -> Any:
            found = self.api("GET", f"jobs/{job}/")
            return found if found["state"] in ("done", "failed") else None

        return wait_for(ended, f"job {job}")


def _cookies(answer: Answer) -> dict[str, str]:
    pairs = (header.partition(";")[0].partition("=") for header in answer.headers.get_all("Set-Cookie", []))
    return {name: value for name, _, value in pairs}
