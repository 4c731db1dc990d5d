"""Logging in, and an account's own page: its sources, requests, tokens and password."""

import re
from dataclasses import asdict
from typing import Annotated, Any

from fastapi import Form, HTTPException, Request, Response
from fastapi.responses import JSONResponse, RedirectResponse

from stook.desk import accounts, desk_of, rates, requests, tokens
from stook.desk.tokens import Token
from stook.overview import overview
from stook.profile import bundled_names
from stook_api import access
from stook_api.access import ANYONE, IN_PERSON, SESSION_COOKIE, SIGNED_IN, account_of, routes, visitor_of
from stook_api.negotiation import wants_page
from stook_api.pages import done, page
from stook_api.site import local, service_of
from stook_api.viewing import own_view

public, signed_in, in_person = (routes(rule, "Accounts") for rule in (ANYONE, SIGNED_IN, IN_PERSON))

_LOGIN_COOKIE = "stook_login"
_OWN_PATH = re.compile(r"/(?![/\\])[!-~]*")

Text = Annotated[str, Form()]


@public.get("/login", include_in_schema=False)
def login_form(request: Request, next: str = "") -> Response:
    return _login_page(request, next)


@public.post("/login", include_in_schema=False)
def login(request: Request, name: Text = "", password: Text = "", csrf: Text = "", next: Text = "") -> Response:
    service = service_of(request)
    if not access.same_secret(csrf, request.cookies.get(_LOGIN_COOKIE, "")):
        return _login_page(request, next, "The form was out of date. Please try again.", 403)
    account = rates.signed_in(service.folder, name, password, access.address_of(request), service.limits)
    if account is None:
        return _login_page(request, next, "The name or the password is wrong.", 401)
    response = RedirectResponse(next if _OWN_PATH.fullmatch(next) else local(request, "/account"), 303)
    with desk_of(service.folder, write=True) as desk:
        _set_cookie(request, response, SESSION_COOKIE, tokens.issue(desk, Token("session", account.id)))
    return response


@in_person.post("/logout", include_in_schema=False)
def logout(request: Request) -> Response:
    with desk_of(service_of(request).folder, write=True) as desk:
        if session := tokens.find(desk, str(visitor_of(request).session), "session"):
            tokens.revoke(desk, session)
    response = done(request, "/", {})
    response.delete_cookie(SESSION_COOKIE, local(request, "/"))
    return response


@signed_in.get("/account", summary="An account's sources and requests")
def account_page(request: Request) -> Response:
    view = _view(request)
    if wants_page(request):
        return page(request, "account.html", **view)
    return JSONResponse({key: [asdict(each) for each in view[key]] for key in ("sources", "requests")})


@signed_in.post("/requests", summary="Ask for a source: one to harvest from a URL, or one to upload files to")
def ask(
    request: Request, source: Text, profile: Text, url: Text = "", title: Text = "", provider: Text = ""
) -> Response:
    made = requests.ask(service_of(request).folder, account_of(request), source, profile, url, title, provider)
    return done(request, "/account", asdict(made), 201)


@in_person.post("/account/tokens", include_in_schema=False)
def make_token(request: Request, label: Text = "") -> Response:
    with desk_of(service_of(request).folder, write=True) as desk:
        secret = tokens.issue(desk, Token("api", account_of(request).id, label))
    if wants_page(request):
        return page(request, "account.html", new_token=secret, **_view(request))
    return JSONResponse({"token": secret}, 201)


@in_person.post("/account/tokens/{number}/revoke", include_in_schema=False)
def revoke_token(request: Request, number: int) -> Response:
    with desk_of(service_of(request).folder, write=True) as desk:
        tokens.revoke(desk, tokens.numbered(desk, account_of(request).id, number))
    return done(request, "/account", {})


@in_person.post("/account/password", include_in_schema=False)
def change_password(request: Request, current: Text = "", password: Text = "") -> Response:
    service, account = service_of(request), account_of(request)
    if not rates.signed_in(service.folder, account.name, current, access.address_of(request), service.limits):
        raise HTTPException(400, "The current password is wrong.")
    with desk_of(service.folder, write=True) as desk:
        accounts.set_password(desk, account, password)
    return done(request, "/login", {})


def _view(request: Request) -> dict[str, Any]:
    folder, account = service_of(request).folder, account_of(request)
    with own_view(request) as ledger:
        own = [source for source in overview(folder, ledger) if account.provides(source.name)]
    with desk_of(folder) as desk:
        asked = [each for each in requests.all_requests(desk, account) if each.account == account.name]
        held = tokens.revocable(desk, account.id)
    unused = sorted(account.sources - {source.name for source in own})
    return {"sources": own, "unused": unused, "requests": asked, "tokens": held, "profiles": bundled_names()}


def _login_page(request: Request, next: str, trouble: str | None = None, status: int = 200) -> Response:
    held = request.cookies.get(_LOGIN_COOKIE, "")
    csrf = held if held.isascii() and held.isalnum() else tokens.new_secret()
    response = page(request, "login.html", status, next=next, csrf=csrf, trouble=trouble)
    _set_cookie(request, response, _LOGIN_COOKIE, csrf)
    return response


def _set_cookie(request: Request, response: Response, name: str, value: str) -> None:
    secure = request.url.scheme == "https" or service_of(request).base_url.startswith("https:")
    response.set_cookie(name, value, path=local(request, "/"), secure=secure, httponly=True, samesite="lax")
