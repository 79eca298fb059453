from typing import Annotated, Literal

from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from pydantic import AfterValidator, Field

from inventory.accounts.models import Organisation, User
from methods.core.fields import About, Model, Text
from methods.core.inventory_file import Name
from methods.core.shapes import published_as

Role = Annotated[Literal["owner", "engineer", "viewer"], About("Роль", choices=dict(User.Role.choices))]


def _email(text: str) -> str:
    address = text.strip()
    try:
        if address:
            validate_email(address)
    except ValidationError:
        raise ValueError("нужен адрес вида name@example.ru") from None
    return address


class OrganisationName(Model):
    name: Annotated[Name, About("Наименование")]


class NewOrganisation(OrganisationName):
    kind: Annotated[
        Literal["consultancy", "regulator"], About("Вид", choices=dict(Organisation.Kind.choices))
    ] = "consultancy"


class OrganisationChange(Model):
    name: Annotated[Name | None, About("Наименование")] = None
    is_retired: Annotated[bool | None, About("Надзорный орган закрыт для новых расчётов")] = None


class MemberRole(Model):
    role: Role


class NewInvitation(Model):
    role: Role = "engineer"
    note: Annotated[Text, About("Для кого")] = ""


class Acceptance(Model):
    secret: Annotated[Text, About("Код приглашения", hint="Последняя часть ссылки")]


class NewAdmin(Model):
    username: Annotated[Name, About("Имя пользователя")]


@published_as("ProfileEdit")
class Profile(Model):
    full_name: Annotated[Text, About("ФИО", hint="Подставляется в новые инвентаризации")] = ""
    email: Annotated[
        str,
        Field(max_length=254),
        AfterValidator(_email),
        About("Электронная почта", hint="Для уведомлений и сброса пароля"),
    ] = ""
    password: Annotated[Text, About("Пароль", hint="Нужен, только если вы меняете почту")] = ""


class PasswordChange(Model):
    password: Annotated[Text, About("Текущий пароль")]
    new_password: Annotated[Text, About("Новый пароль", hint="Не короче 8 знаков, не только цифры")]
    new_password_again: Annotated[Text, About("Новый пароль ещё раз")]
