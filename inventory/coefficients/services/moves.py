"""Moving one inventory to another edition. Where that is slow, the preview and the move are jobs."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self, cast

from inventory.accounts.access import find, require_editor
from inventory.accounts.models import User
from inventory.coefficients.preview import Preview, preview_of, preview_restored
from inventory.coefficients.replies import MovePreview
from inventory.jobs.costs import CALCULATING, REQUEST_SECONDS, size_of_sites
from inventory.jobs.models import Job
from inventory.jobs.registry import Progress
from inventory.jobs.services import job_start_once
from inventory.sources.models import Inventory, digest_of
from inventory.sources.services.inventories import inventory_move_to_edition
from inventory.sources.services.results import results_refresh
from inventory.web.errors import ConflictError
from methods import __version__
from methods.models import Edition

MOVE = "inventory_move"
MOVE_PREVIEW = "inventory_move_preview"


@dataclass(frozen=True)
class EditionMove:
    user: User
    inventory: Inventory
    edition: Edition
    progress: Progress | None = None

    @classmethod
    def of_job(cls, job: Job, progress: Progress) -> Self:
        user = find(User.objects.all(), job.user_id)
        inventory = find(Inventory.objects.visible_to(user), job.payload["inventory"])
        return cls(user, inventory, find(Edition.objects.all(), job.payload["edition"]), progress)

    @property
    def changes_edition(self) -> bool:
        return self.inventory.edition_id != self.edition.pk

    def is_slow(self) -> bool:
        return self.changes_edition and self._seconds > REQUEST_SECONDS

    def is_slow_to_preview(self) -> bool:
        return self._seconds > REQUEST_SECONDS and self._stored is None

    def preview(self) -> Preview:
        if self._stored:
            return preview_restored(self.inventory, self.edition.load(), self._stored)
        return preview_of(self.inventory, self.edition.load(), self.progress or (lambda share: None))

    def preview_reply(self) -> MovePreview:
        ends = {"from": self.inventory.edition_id, "to": self.edition.pk}
        return cast(MovePreview, ends | self.preview().as_data())

    def preview_job(self, *, restart: bool = False) -> Job:
        """Without `restart`, a job that failed or was cancelled is returned as it is."""
        latest = Job.objects.filter(key=self._preview_key).first()
        if latest and not (restart and latest.state == Job.State.FAILED):
            return latest
        return self._start(MOVE_PREVIEW, "Сравнение с редакцией", self._preview_key)

    def start(self, *, accept_errors: bool) -> Job:
        key = f"{MOVE}:{self.inventory.pk}"
        return self._start(MOVE, "Переход на редакцию", key, accept_errors=accept_errors)

    def carry_out(self, *, accept_errors: bool = False) -> None:
        user = require_editor(self.user)
        if not self.changes_edition:
            return
        if not accept_errors and (broken := self.preview().broken):
            raise ConflictError("На этой редакции некоторые участки перестанут считаться", broken=broken)
        results_refresh(user, inventory_move_to_edition(user, self.inventory, self.edition))

    def _start(self, kind: str, action: str, key: str, **more: Any) -> Job:
        payload = {"inventory": self.inventory.pk, "edition": self.edition.pk, **more}
        title = f"{action} «{self.edition}»: {self.inventory}"
        seconds = REQUEST_SECONDS if self._stored else self._seconds
        return job_start_once(self.user, kind, title, payload, key=key, seconds=seconds)

    @cached_property
    def _seconds(self) -> float:
        return CALCULATING.seconds(size_of_sites(self.inventory.live_sites()))

    @property
    def _preview_key(self) -> str:
        state = digest_of(str(self.inventory.revision), self.edition.digest, __version__)
        return f"{MOVE_PREVIEW}:{self.inventory.pk}:{self.edition.pk}:{state}"

    @cached_property
    def _stored(self) -> dict[str, Any] | None:
        """What a job found for the inventory as it is now."""
        done = Job.objects.filter(key=self._preview_key, state=Job.State.DONE)
        return done.values_list("result", flat=True).first()
