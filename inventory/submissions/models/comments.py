from django.db import models

from inventory.accounts.models import User
from inventory.sources.models import Inventory
from inventory.submissions.models.permanent import Permanent, PermanentQuerySet
from inventory.submissions.models.submissions import Submission


class CommentQuerySet(PermanentQuerySet["Comment"]):
    def visible_to(self, user: User) -> "CommentQuerySet":
        return self.filter(
            models.Q(submission__sender=user.organisation_id, submission__isnull=False)
            | models.Q(submission__regulator=user.organisation_id, submission__isnull=False)
            | models.Q(submission=None, inventory__in=Inventory.objects.visible_to(user))
        )

    def openers(self) -> "CommentQuerySet":
        """The first comment of each thread."""
        return self.filter(thread=None)

    def unaddressed(self) -> "CommentQuerySet":
        marks = Comment.objects.filter(thread=models.OuterRef("pk")).exclude(mark="").order_by("-pk")
        marked = self.openers().alias(last_mark=models.Subquery(marks.values("mark")[:1]))
        return marked.filter(models.Q(last_mark__isnull=True) | models.Q(last_mark=Comment.Mark.REOPENED))

    def up_to(self, submission: Submission) -> "CommentQuerySet":
        """On the submission, and on its earlier versions."""
        return self.filter(submission__in=submission.versions().filter(version__lte=submission.version))


class Comment(Permanent):
    """Opens a thread, or replies in one. Without a submission it is on the draft, and for colleagues only.

    `site` and `group` are ids from the inventory file, so a thread keeps its place from version to version.
    """

    class Mark(models.TextChoices):
        ADDRESSED = "addressed", "исправлено"
        REOPENED = "reopened", "открыто снова"

    inventory = models.ForeignKey(Inventory, models.PROTECT, related_name="+")
    submission = models.ForeignKey(Submission, models.PROTECT, null=True, related_name="+")
    thread = models.ForeignKey("self", models.PROTECT, null=True, related_name="replies")
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    author_name = models.CharField(max_length=300)
    at = models.DateTimeField(auto_now_add=True)
    text = models.TextField(blank=True)
    mark = models.CharField(max_length=10, choices=Mark.choices, blank=True)

    site = models.CharField(max_length=40, blank=True)
    group = models.CharField(max_length=40, blank=True)
    substance = models.CharField(max_length=300, blank=True)
    figure = models.CharField(max_length=10, blank=True)
    place = models.TextField(blank=True)

    objects = CommentQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"Замечание: {self.place}"
