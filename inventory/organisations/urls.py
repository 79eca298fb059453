from django.urls import path

from inventory.organisations import public_views, views
from inventory.organisations.api import admins, members, profiles

urlpatterns = [
    path("organisation/", views.organisation, name="organisation"),
    path("organisations/", views.organisations, name="organisations"),
    path("profile/", views.profile, name="profile"),
    path("invitations/<slug:secret>/", public_views.invitation, name="invitation"),
    path("password-reset/", public_views.reset_request, name="password-reset"),
    path(
        "password-reset/<uidb64>/<token>/", public_views.ResetConfirm.as_view(), name="password-reset-confirm"
    ),
]
api_urlpatterns = [
    path("organisation/", members.OwnOrganisationApi.as_view(), name="api-organisation"),
    path("organisation/members/", members.MembersApi.as_view(), name="api-members"),
    path("organisation/members/<int:pk>/", members.MemberApi.as_view(), name="api-member"),
    path("invitations/", members.InvitationsApi.as_view(), name="api-invitations"),
    path("invitations/accept/", members.InvitationAcceptApi.as_view(), name="api-invitation-accept"),
    path("invitations/<int:pk>/", members.InvitationApi.as_view(), name="api-invitation"),
    path("organisations/", admins.OrganisationsApi.as_view(), name="api-organisations"),
    path("organisations/<int:pk>/", admins.AnyOrganisationApi.as_view(), name="api-any-organisation"),
    path("organisations/<int:pk>/first-owner/", admins.FirstOwnerApi.as_view(), name="api-first-owner"),
    path("admins/", admins.AdminsApi.as_view(), name="api-admins"),
    path("admins/<int:pk>/", admins.AdminApi.as_view(), name="api-admin"),
    path("profile/", profiles.ProfileApi.as_view(), name="api-profile"),
    path("profile/password/", profiles.PasswordApi.as_view(), name="api-password"),
    path("profile/tokens/", profiles.TokensApi.as_view(), name="api-tokens"),
    path("profile/tokens/<slug:key>/", profiles.OwnTokenApi.as_view(), name="api-own-token"),
]
