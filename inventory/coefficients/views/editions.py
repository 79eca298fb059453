"""The list of editions and their tables, the review before publishing, and the queue of proposals."""

import json
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone

from inventory.accounts.access import user_of
from inventory.coefficients import impact
from inventory.coefficients.access import edition_seen
from inventory.coefficients.inputs import DraftTitle, NewDraft, Refusal
from inventory.coefficients.models import Proposal
from inventory.coefficients.services.checks import checks_in_force
from inventory.coefficients.services.proposals import rival_value
from inventory.coefficients.services.publishing import Review
from inventory.coefficients.views.tables import matching_rows, row_facts
from inventory.jobs.models import Job
from inventory.web.pages import api_form, page_of
from methods.core import tables
from methods.core.builtin import builtin_edition
from methods.core.tables import UNCHECKED_BASES, cell_key
from methods.editions.difference import RowChange, cell_changes, row_changes
from methods.editions.layout import printed_numbers
from methods.models import Edition

_EDITIONS_ON_A_PAGE, _CHANGES_ON_A_PAGE, _FINDINGS_LISTED = 12, 200, 200


def editions(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    user, current, query = user_of(request), Edition.objects.current(), request.GET.get("q", "")
    edition = current if pk is None else edition_seen(request, pk)
    context = {
        "edition": edition,
        "current": current,
        "page": page_of(request, Edition.objects.visible_to(user), _EDITIONS_ON_A_PAGE),
        "tables": _table_lines(edition.load(), user.organisation_id, query),
        "query": query,
        "waiting": Proposal.objects.visible_to(user).waiting().count(),
    }
    return render(
        request,
        "coefficients/editions.html",
        context | (_for_admin(edition, current) if user.is_admin else {}),
    )


def _table_lines(content: tables.Edition, organisation_id: int | None, query: str) -> list[dict[str, Any]]:
    checks, lines = checks_in_force(content, organisation_id), []
    for name, table in content.tables.items():
        cells = {
            cell_key(name, key, c): cell for key, row in table.rows.items() for c, cell in row.cells.items()
        }
        if rows := matching_rows(table, query):
            counts = {
                "count": len(cells),
                "edited": sum(cell.basis == "edited" for cell in cells.values()),
                "open": sum(
                    cell.basis in UNCHECKED_BASES and key not in checks for key, cell in cells.items()
                ),
                "checked": len(checks.keys() & cells),
            }
            found = [table.rows[key].title for key in rows] if len(rows) < len(table.rows) else []
            counts["supplied"] = len(content.supplied.get(name, ()))
            lines.append(
                {"name": name, "table": table, "printed": printed_numbers(table), "found": found, **counts}
            )
    return lines


def _for_admin(edition: Edition, current: Edition) -> dict[str, Any]:
    builtin, title = Edition.objects.builtin(), f"Редакция от {timezone.localdate():%d.%m.%Y}"
    value = {"title": title, "base": edition.pk}
    address = reverse("api-edition", args=[edition.pk])
    # New built-in tables wait while the current edition holds corrections, until a later one is published.
    is_waiting = builtin.chosen_at is None and Edition.objects.published().first() == builtin
    return {
        "new_draft": api_form(
            NewDraft, reverse("api-editions"), "Создать", value=value, next="/editions/{id}/"
        ),
        "rename": api_form(DraftTitle, address, "Сохранить", method="PUT", value={"title": edition.title}),
        "new_builtin": builtin if is_waiting else None,
        "merge": {"title": f"{builtin} с правками", "base": builtin.pk, "corrections_from": current.pk},
    }


def edition_changes(request: HttpRequest, pk: int) -> HttpResponse:
    review = Review.of(edition_seen(request, pk))
    old, new = review.against.load(), review.edition.load()
    page = page_of(request, cell_changes(old, new), _CHANGES_ON_A_PAGE)
    context: dict[str, Any] = {
        "edition": review.edition,
        "review": review,
        "listed": f":{_FINDINGS_LISTED}",
        "page": page,
        "cells": [(c, (new if c.after else old).describe_cell(*c.place)) for c in page],
        "rows": [_row_line(new if c.after else old, c) for c in row_changes(old, new)],
    }
    if review.carried:
        context["clashes"] = [
            (
                place.words(new if place.row in new.rows(place.table) else old),
                place.cell(old),
                place.cell(new),
            )
            for place in review.carried.clashes
        ]
    if review.edition.is_draft and (job := impact.impact_job(review.edition)):
        summary = impact.impact_summary(review.edition, job) if job.state == Job.State.DONE else None
        context |= {"job": job, "impact": summary, "fewest": impact.FEWEST_ENTERPRISES}
    return render(request, "coefficients/changes.html", context)


def _row_line(content: tables.Edition, change: RowChange) -> dict[str, Any]:
    name, table = change.place.table, content.tables[change.place.table]
    before, after = (
        row and "; ".join([row.title, *row_facts(name, row)]) for row in (change.before, change.after)
    )
    shipped = builtin_edition().tables.get(name)
    is_builtin = shipped is not None and change.place.row in shipped.rows
    return {
        "table": table.title,
        "place": change.place,
        "before": before,
        "after": after,
        "is_builtin": is_builtin,
    }


def _targets(proposal: Proposal, editions: list[Edition]) -> list[dict[str, Any]]:
    """The drafts that it may go into. The current edition stands for a new one."""
    targets = []
    for edition in editions:
        draft, rival = edition if edition.is_draft else None, rival_value(proposal, edition)
        body = json.dumps({"draft": draft and draft.pk, "replaces": rival})
        targets.append({"draft": draft, "rival": rival, "body": body})
    return targets


def proposals(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    visible, is_history = Proposal.objects.visible_to(user), bool(request.GET.get("decided"))
    if user.is_admin:
        visible = (
            visible.exclude(state=Proposal.State.WAITING) if is_history else visible.waiting().order_by("pk")
        )
    page = page_of(request, visible)
    editions = [*Edition.objects.drafts(), Edition.objects.current()] if user.is_admin else []
    context = {
        "page": page,
        "is_history": is_history,
        "rows": [
            (
                p,
                api_form(Refusal, reverse("api-proposal-decline", args=[p.pk]), "Отклонить предложение"),
                _targets(p, editions),
            )
            if user.is_admin and not is_history
            else (p, None, [])
            for p in page
        ],
    }
    return render(request, "coefficients/proposals.html", context)
