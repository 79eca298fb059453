from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from inventory.accounts.access import fetch, user_of
from inventory.calendars.inputs import CalendarInput
from inventory.calendars.models import Calendar
from inventory.calendars.services import calendar_save
from inventory.enterprises.models import Enterprise
from inventory.web.api import documented, versioned, versioned_body
from inventory.web.replies import Listed
from methods.core.builtin import builtin_edition, towns
from methods.core.inventory_file import Climate
from methods.core.reference import Reference


class TownsApi(APIView):
    @documented("Встроенные города с температурами", response=Listed[Climate])
    def get(self, request: Request) -> Response:
        return Response({"results": list(towns().values())})


class CalendarApi(APIView):
    @documented(
        "Календарь предприятия; у ещё не заполненного version равна 0", response=versioned(CalendarInput)
    )
    def get(self, request: Request, pk: int) -> Response:
        calendar = Calendar.objects.filter(enterprise=fetch(request, Enterprise.objects, pk)).first()
        return Response({"version": calendar.version, **calendar.settings} if calendar else {"version": 0})

    @documented(
        "Сохранить календарь предприятия; нужно поле version",
        versioned(CalendarInput),
        versioned(CalendarInput),
    )
    def put(self, request: Request, pk: int) -> Response:
        enterprise = fetch(request, Enterprise.objects, pk)
        given, version = versioned_body(request, CalendarInput, Reference(builtin_edition()))
        calendar = calendar_save(user_of(request), enterprise, given, version)
        return Response({"version": calendar.version, **calendar.settings})
