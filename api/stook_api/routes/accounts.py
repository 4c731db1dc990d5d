"""Logging in, and an account's own page: its sources, requests, tokens and password."""

import re
from collections.abc import Sequence
from dataclasses import asdict
from typing import Annotated, TypedDict

from fastapi import Form, Request, Response
from fastapi.responses import JSONResponse, RedirectResponse

from stook import Source
from stook.hub import accounts, profiles, sources
from stook.hub.geome import projects
from stook.model.errors import UsageError
from stook_api import access
from stook_api.access import ANYONE, IN_PERSON, SESSION_COOKIE, SIGNED_IN, account_of, routes, visitor_of
from stook_api.negotiation import wants_page
from stook_api.pages import done, page
from stook_api.routes.refusals import refusal_of
from stook_api.site import local, service_of

public, signed_in, in_person = (routes(rule, "Accounts") for rule in (ANYONE, SIGNED_IN, IN_PERSON))

_LOGIN_COOKIE = "stook_login"
# A path on this host. A browser would take one that starts with // or /\ for another host's address.
_OWN_PATH = re.compile(r"/(?![/\\])[!-~]*")

Text = Annotated[str, Form()]


class _AccountView(TypedDict):
    sources: list[Source]
    unused: list[str]
    """The names of sources that the account may provide, and that do not exist yet."""
    requests: list[accounts.SourceRequest]
    tokens: list[accounts.Token]
    profiles: Sequence[str]
    projects: list[projects.ProjectContext]


@public.get("/login", include_in_schema=False)
def login_form(request: Request, next: str = "") -> Response:
    return _login_page(request, next)


@public.post("/login", include_in_schema=False)
def login(request: Request, name: Text = "", password: Text = "", csrf: Text = "", next: Text = "") -> Response:
    if not access.same_secret(csrf, request.cookies.get(_LOGIN_COOKIE, "")):
        return _login_page(request, next, "The form was out of date. Please try again.", 403)
    session = accounts.log_in(service_of(request), name, password, access.address_of(request))
    if session is None:
        return _login_page(request, next, "The name or the password is wrong.", 401)
    response = RedirectResponse(next if _OWN_PATH.fullmatch(next) else local(request, "/account"), 303)
    _set_cookie(request, response, SESSION_COOKIE, session)
    return response


@in_person.post("/logout", include_in_schema=False)
def logout(request: Request) -> Response:
    accounts.log_out(service_of(request), str(visitor_of(request).session))
    response = done(request, "/", {})
    response.delete_cookie(SESSION_COOKIE, local(request, "/"))
    return response


@signed_in.get("/account", summary="An account's sources and requests")
def account_page(request: Request) -> Response:
    view = _view(request)
    if wants_page(request):
        return page(request, "account.html", **view)
    return JSONResponse(
        {"sources": list(map(asdict, view["sources"])), "requests": list(map(asdict, view["requests"]))}
    )


@signed_in.post("/requests", summary="Ask for a source: one to harvest from a URL, or one to upload files to")
def ask(
    request: Request, source: Text, profile: Text, url: Text = "", title: Text = "", provider: Text = ""
) -> Response:
    typed = {"source": source, "profile": profile, "url": url, "title": title, "provider": provider}
    try:
        made = accounts.ask_for_source(service_of(request), account_of(request), **typed)
    except UsageError as error:
        refusal = refusal_of(request, error, **typed)
        return page(request, "account.html", refusal.status, refusal=refusal, **_view(request))
    return done(request, "/account", asdict(made), 201)


@in_person.post("/account/tokens", include_in_schema=False)
def make_token(request: Request, label: Text = "") -> Response:
    secret = accounts.add_token(service_of(request), account_of(request).name, label)
    if wants_page(request):
        return page(request, "account.html", new_token=secret, **_view(request))
    return JSONResponse({"token": secret}, 201)


@in_person.post("/account/tokens/{number}/revoke", include_in_schema=False)
def revoke_token(request: Request, number: int) -> Response:
    accounts.revoke_token(service_of(request), account_of(request).name, number)
    return done(request, "/account", {})


@in_person.post("/account/password", include_in_schema=False)
def change_password(request: Request, current: Text = "", password: Text = "") -> Response:
    accounts.change_password(service_of(request), account_of(request), current, password, access.address_of(request))
    return done(request, "/login", {})


def _view(request: Request) -> _AccountView:
    service, account = service_of(request), account_of(request)
    own = [source for source in sources.seen_by(service, account) if account.provides(source.name)]
    return {
        "sources": own,
        "unused": sorted(account.sources - {source.name for source in own}),
        "requests": [each for each in accounts.requests_seen_by(service, account) if each.account == account.name],
        "tokens": accounts.tokens_of(service, account.name),
        "profiles": profiles.bundled_names(),
        "projects": [each for each in projects.seen_by(service, account) if each.project.id in account.projects],
    }


def _login_page(request: Request, next: str, trouble: str | None = None, status: int = 200) -> Response:
    held = request.cookies.get(_LOGIN_COOKIE, "")
    csrf = held if held.isascii() and held.isalnum() else accounts.new_secret()
    response = page(request, "login.html", status, next=next, csrf=csrf, trouble=trouble)
    _set_cookie(request, response, _LOGIN_COOKIE, csrf)
    return response


def _set_cookie(request: Request, response: Response, name: str, value: str) -> None:
    secure = request.url.scheme == "https" or service_of(request).base_url.startswith("https:")
    response.set_cookie(name, value, path=local(request, "/"), secure=secure, httponly=True, samesite="lax")
