"""Letters through a real SMTP server on the loopback, which fails as it is told."""

import re
import threading
from datetime import timedelta
from email import message_from_bytes, policy
from socketserver import StreamRequestHandler, ThreadingTCPServer

import pytest
from django.db.models import F
from django.test import Client

from benchmarks.sandbox.processes import LOOPBACK
from inventory.jobs.models import Job
from inventory.jobs.sweeping import jobs_sweep
from inventory.mail.models import PostponedMail
from inventory.submissions.services.notices import notices_send
from tests.support import make_user, run_jobs

HANG_UP = ""


class Session(StreamRequestHandler):
    def handle(self):
        self.answer("GREET", "220 ready")
        for line in self.rfile:
            command = line.decode().strip()
            if not self.answer(command, "354 go on" if command.upper() == "DATA" else "250 ok"):
                return
            if command.upper() == "DATA":
                content = b"".join(iter(self.rfile.readline, b".\r\n"))
                if (reply := self.answer("END", "250 taken")) == "250 taken":
                    self.server.letters.append(message_from_bytes(content, policy=policy.default))
                elif not reply:
                    return

    def answer(self, command, usual):
        faults = self.server.faults.items()
        reply = next((fault for start, fault in faults if command.upper().startswith(start.upper())), usual)
        self.server.heard.append(command)
        self.wfile.write((reply and f"{reply}\r\n".encode()) or b"")
        return reply


@pytest.fixture
def smtp(settings, db):
    with ThreadingTCPServer((LOOPBACK, 0), Session) as server:
        server.daemon_threads = True
        server.faults, server.letters, server.heard = {}, [], []
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        settings.EMAIL_HOST, settings.EMAIL_PORT = server.server_address
        settings.EMAIL_USE_TLS = False
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield server
        server.shutdown()


def notify(*names):
    users = [make_user(name, email=f"{name}@example.org") for name in names]
    notices_send(make_user("actor"), users, "Подан расчёт", "/")
    run_jobs()


def after(**pause):
    PostponedMail.objects.update(due_at=F("due_at") - timedelta(**pause))
    jobs_sweep()
    run_jobs()


def addressees(smtp):
    return [letter["To"].partition("@")[0] for letter in smtp.letters]


@pytest.mark.parametrize(
    "faults",
    [
        {"GREET": "421 busy"},
        {"MAIL": "451 later"},
        {"RCPT": "450 greylisted"},
        {"END": "452 full"},
        {"RCPT": HANG_UP},
    ],
    ids=str,
)
def test_a_passing_fault_delays_a_letter(smtp, faults):
    smtp.faults = faults
    notify("anna")
    assert "повторит отправку" in Job.objects.get().error
    smtp.faults = {}
    after(seconds=1)
    assert addressees(smtp) == []
    after(minutes=1)
    after(days=1)
    assert addressees(smtp) == ["anna"]


def test_only_the_delayed_letter_is_sent_again(smtp):
    smtp.faults = {"RCPT TO:<grey": "450 greylisted", "RCPT TO:<gone": "550 no such user"}
    notify("grey", "gone", "good")
    smtp.faults = {}
    after(minutes=1)
    assert addressees(smtp) == ["good", "grey"]


def test_tries_run_out(smtp):
    smtp.faults = {"GREET": "421 busy"}
    notify("anna")
    for _ in range(9):
        after(days=1)
    assert (smtp.heard.count("GREET"), PostponedMail.objects.count()) == (8, 0)


def test_the_password_is_not_sent_to_a_server_without_starttls(smtp, settings):
    settings.EMAIL_USE_TLS, settings.EMAIL_HOST_USER, settings.EMAIL_HOST_PASSWORD = True, "user", "s3cret"
    smtp.faults = {"EHLO": "250-hello\r\n250 AUTH PLAIN"}
    notify("anna")
    assert {command.split()[0].upper() for command in smtp.heard} <= {"GREET", "EHLO", "QUIT"}


@pytest.mark.parametrize("moves", [False, True], ids=["same address", "changed address"])
def test_a_reset_link_is_sent_again_and_never_stored(smtp, moves):
    user = make_user("anna", email="anna@example.org")
    smtp.faults = {"MAIL": HANG_UP}
    assert "отправлена ссылка" in Client().post("/password-reset/", {"email": user.email}).content.decode()
    assert "password-reset" not in str(PostponedMail.objects.values().get())
    smtp.faults, user.email = {}, "other@example.org" if moves else user.email
    user.save()
    after(minutes=1)
    assert addressees(smtp) == ([] if moves else ["anna"])
    for letter in smtp.letters:
        assert Client().get(re.search(r"/password-reset/\S+", letter.get_content())[0]).status_code == 302
