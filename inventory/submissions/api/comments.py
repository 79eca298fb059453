"""Comments and notices. A list has replies too: `thread` names the comment that they answer."""

from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from inventory.accounts.access import fetch, user_of
from inventory.sources.models import Inventory
from inventory.submissions.api.serializers import CommentSerializer, NoticeSerializer
from inventory.submissions.inputs import NewComment, NoticesRead, Reply
from inventory.submissions.models import Comment, Notice, Submission
from inventory.submissions.services import comments
from inventory.submissions.services.notices import notices_read
from inventory.web.api import body, documented, paged
from inventory.web.replies import Page


def _created(comment: Comment) -> Response:
    return Response(CommentSerializer(comment).data, status=201)


class InventoryCommentsApi(APIView):
    @documented("Замечания коллег и надзорных органов, с ответами", response=Page[CommentSerializer])
    def get(self, request: Request, pk: int) -> Response:
        found = Comment.objects.visible_to(user_of(request)).filter(
            inventory=fetch(request, Inventory.objects, pk)
        )
        return paged(request, found, CommentSerializer)

    @documented(
        "Оставить замечание к черновику; его видят только коллеги", NewComment, CommentSerializer, 201
    )
    def post(self, request: Request, pk: int) -> Response:
        inventory = fetch(request, Inventory.objects, pk)
        return _created(comments.comment_on_draft(user_of(request), inventory, body(request, NewComment)))


class SubmissionCommentsApi(APIView):
    @documented("Замечания к этой и прежним версиям, с ответами", response=Page[CommentSerializer])
    def get(self, request: Request, pk: int) -> Response:
        found = Comment.objects.visible_to(user_of(request)).up_to(fetch(request, Submission.objects, pk))
        return paged(request, found, CommentSerializer)

    @documented("Оставить замечание к расчёту, участку, группе или цифре", NewComment, CommentSerializer, 201)
    def post(self, request: Request, pk: int) -> Response:
        submission = fetch(request, Submission.objects, pk)
        return _created(
            comments.comment_on_submission(user_of(request), submission, body(request, NewComment))
        )


class RepliesApi(APIView):
    @documented(
        "Ответить на замечание, отметить исправленным или открыть снова", Reply, CommentSerializer, 201
    )
    def post(self, request: Request, pk: int) -> Response:
        comment = fetch(request, Comment.objects, pk)
        return _created(comments.comment_reply(user_of(request), comment, body(request, Reply)))


class NoticesApi(APIView):
    @documented("Ваши уведомления", response=Page[NoticeSerializer])
    def get(self, request: Request) -> Response:
        return paged(request, Notice.objects.visible_to(user_of(request)), NoticeSerializer)


class NoticesReadApi(APIView):
    @documented("Отметить уведомления прочитанными", NoticesRead, status=204)
    def post(self, request: Request) -> Response:
        notices_read(user_of(request), body(request, NoticesRead).notice)
        return Response(status=204)
