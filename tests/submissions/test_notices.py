import smtplib

import pytest
from django.core.mail.backends.locmem import EmailBackend

from inventory.jobs.models import Job
from inventory.jobs.running import job_run
from inventory.submissions.services.notices import MAIL
from tests.submissions.support import make_reviewer, move, road, send, send_file, yard
from tests.support import Api, make_user


def news(user):
    return [notice["text"].partition(":")[0] for notice in Api(user).get("api-notices")["results"]]


def deliver():
    for pk in Job.objects.filter(kind=MAIL).order_by("created_at").values_list("pk", flat=True):
        job_run(pk)


def leave(user, organisation=None):
    user.organisation = organisation
    user.save()


@pytest.fixture
def smtp(settings):
    settings.EMAIL_HOST, settings.PUBLIC_URL = "mail.example", "http://vybros.example"


def test_each_side_hears_of_the_other(api, engineer, inventory, regulator, reviewer):
    colleague, viewer = make_reviewer("colleague"), make_reviewer("viewer", "viewer")
    sent = move(regulator, send(engineer, inventory, regulator), "in_review")
    for text in ("Мало", "Много"):
        comment = reviewer.post("api-submission-comments", sent.pk, body={"text": text})["id"]
    api.post("api-comment-replies", comment, body={"text": "Хватит"})
    reviewer.put("api-submission-assignee", sent.pk, body={"assignee": colleague.pk})
    move(engineer, sent.versions().get(), "withdrawn")
    assert news(engineer) == ["Новые замечания", "Расчёт взят на проверку"]
    assert news(regulator) == ["Ответы на замечания", "Подан расчёт"]
    assert news(colleague) == ["Расчёт отозван", "Вам поручена проверка", "Подан расчёт"]
    assert news(viewer) == []
    assert not Job.objects.filter(kind=MAIL).exists()


def test_only_its_reader_marks_a_notice_read(api, reviewer, sent):
    body = {"notice": reviewer.get("api-notices")["results"][0]["id"]}
    api.post("api-notices-read", body=body)
    assert 'id="unread">1<' in reviewer.page("submissions")
    reviewer.post("api-notices-read", body=body)
    assert 'id="unread"' not in reviewer.page("submissions")


def test_who_has_left_hears_nothing(engineer, inventory, regulator, smtp, mailoutbox):
    leaver, stayer = (make_reviewer(name, email=f"{name}@example.org") for name in ("leaver", "stayer"))
    sent = move(leaver, send(engineer, inventory, regulator), "in_review")
    leave(leaver)
    move(engineer, sent, "withdrawn")
    deliver()
    assert news(leaver) == []
    leave(leaver, make_user("rival", organisation="Конкурент").organisation)
    assert news(leaver) == []
    assert news(stayer) == ["Расчёт отозван", "Подан расчёт"]
    assert [letter.to for letter in mailoutbox] == [["stayer@example.org"]] * 2


def test_a_letter_has_a_link_and_a_subject_on_one_line(engineer, smtp, mailoutbox):
    regulator = make_reviewer("regulator", email="r@example.org")
    sent = send_file(engineer, yard(road(), enterprise={"name": "ООО\r\n«Проба»", "year": 2026}), regulator)
    deliver()
    [letter] = mailoutbox
    assert letter.subject == "Выброс: Подан расчёт: ООО «Проба», 2026 год, версия 1"
    assert letter.body.endswith(f"http://vybros.example/submissions/{sent.pk}/")


def test_a_failing_mail_server_fails_only_its_letter(api, engineer, inventory, smtp, mailoutbox, monkeypatch):
    first, _ = (make_reviewer(name, email=f"{name}@example.org") for name in ("bad", "good"))
    working = EmailBackend.send_messages

    def picky(backend, letters):
        if letters[0].to == ["bad@example.org"]:
            raise smtplib.SMTPServerDisconnected
        return working(backend, letters)

    monkeypatch.setattr(EmailBackend, "send_messages", picky)
    sent = send(engineer, inventory, first)
    deliver()
    assert [letter.to for letter in mailoutbox] == [["good@example.org"]]
    assert Job.objects.get(kind=MAIL).state == "failed"
    assert (api.get("api-submission", sent.pk)["state"], news(first)) == ("submitted", ["Подан расчёт"])
