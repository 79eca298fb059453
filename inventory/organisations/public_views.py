"""The pages of people who are not signed in: they post ordinary forms."""

from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import PasswordResetForm, SetPasswordForm, UserCreationForm
from django.contrib.auth.views import INTERNAL_RESET_SESSION_TOKEN, PasswordResetConfirmView
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from inventory.accounts.models import User
from inventory.organisations.links import public_origin
from inventory.organisations.models import Invitation
from inventory.organisations.services.invitations import DEAD_LINK, invitation_sign_up
from inventory.organisations.services.profiles import password_reset, reset_link_mail
from inventory.web.errors import ConflictError

PASSWORD_HINT = "Не короче 8 знаков, не только цифры"


class SignUpForm(UserCreationForm):  # type: ignore[type-arg]
    full_name = forms.CharField(label="ФИО", max_length=300)
    email = forms.EmailField(
        label="Электронная почта", max_length=254, required=False, help_text="Для уведомлений и сброса пароля"
    )

    class Meta(UserCreationForm.Meta):
        model = User
        fields = ("full_name", "username", "email")
        help_texts = {"username": "Для входа: буквы, цифры и знаки @ . + - _"}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["username"].widget.attrs.pop("autofocus", None)
        self.fields["password1"].help_text, self.fields["password2"].help_text = PASSWORD_HINT, ""


class NewPasswordForm(SetPasswordForm):  # type: ignore[type-arg]
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["new_password1"].help_text, self.fields["new_password2"].help_text = PASSWORD_HINT, ""


@login_not_required
def invitation(request: HttpRequest, secret: str) -> HttpResponse:
    found = Invitation.objects.with_secret(secret).select_related("organisation").first()
    if found is None:
        return render(request, "organisations/invitation.html", {"dead": DEAD_LINK}, status=404)
    form = SignUpForm(request.POST if request.method == "POST" else None)
    if request.user.is_anonymous and form.is_valid():
        newcomer = form.save(commit=False)
        try:
            invitation_sign_up(newcomer, secret)
        except (ConflictError, Http404) as refusal:
            form.add_error(None, str(refusal))
        else:
            login(request, newcomer, "django.contrib.auth.backends.ModelBackend")
            return redirect("home")
    return render(
        request, "organisations/invitation.html", {"invitation": found, "secret": secret, "form": form}
    )


@login_not_required
def reset_request(request: HttpRequest) -> HttpResponse:
    """Addresses need not be unique: each account with the address gets a link of its own, at its own address."""
    form = PasswordResetForm(request.POST if request.method == "POST" else None)
    sent = bool(settings.EMAIL_HOST) and form.is_valid()
    for user in form.get_users(form.cleaned_data["email"]) if sent else ():
        reset_link_mail(public_origin(request), user)
    context = {"form": form, "sent": sent, "has_mail": bool(settings.EMAIL_HOST)}
    return render(request, "organisations/reset_request.html", context)


class ResetConfirm(PasswordResetConfirmView):
    form_class = NewPasswordForm
    template_name = "organisations/reset_confirm.html"

    def form_valid(self, form: Any) -> HttpResponse:
        password_reset(form.user, form.cleaned_data["new_password1"])
        del self.request.session[INTERNAL_RESET_SESSION_TOKEN]
        return self.render_to_response({"done": True})
