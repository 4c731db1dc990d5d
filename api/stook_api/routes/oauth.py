"""OAuth2, at its usual paths and at those that GEOME's clients know."""

import math
import time
from typing import Annotated
from urllib.parse import urlencode

import anyio
from fastapi import Form, HTTPException, Request, Response
from fastapi.responses import JSONResponse, RedirectResponse

from stook.hub import oauth
from stook.hub.accounts import Account
from stook_api.access import ANYONE, IN_PERSON, SIGNED_IN, account_of, address_of, bearer_token, routes
from stook_api.pages import page
from stook_api.site import service_of

public, signed_in, in_person = (routes(rule, "OAuth2") for rule in (ANYONE, SIGNED_IN, IN_PERSON))

Text = Annotated[str, Form()]

_MILLISECONDS = 1000
_GEOME_PATH = "/id/authenticationService/oauth"
_AUTHORIZE_PARAMETERS = (
    "client_id",
    "redirect_uri",
    "response_type",
    "state",
    "code_challenge",
    "code_challenge_method",
)


@in_person.get("/oauth/authorize", summary="Ask a person to let an application act for them")
@in_person.get(f"{_GEOME_PATH}/authorize", include_in_schema=False)
def consent(request: Request) -> Response:
    return _authorize(request, None)


@in_person.post("/oauth/authorize", include_in_schema=False)
def authorize(request: Request, allow: Annotated[bool, Form()] = False) -> Response:
    return _authorize(request, allow)


@public.post("/oauth/token", summary="Get tokens for a code, a password or a refresh token")
@public.post("/oauth/accessToken", include_in_schema=False)
@public.post("/oauth/refresh", include_in_schema=False)
@public.post(f"{_GEOME_PATH}/access_token", include_in_schema=False)
@public.post(f"{_GEOME_PATH}/refresh", include_in_schema=False)
async def token(request: Request) -> Response:
    form = {name: value for name, value in (await request.form()).items() if isinstance(value, str) and value}
    form.setdefault("grant_type", "refresh_token" if "refresh_token" in form else "authorization_code")
    return await anyio.to_thread.run_sync(_grant, request, form)


@public.post("/oauth/revoke", summary="Revoke a token, and those that came with it")
def revoke(request: Request, token: Text = "", client_id: Text = "", client_secret: Text = "") -> Response:
    form = {"token": token, "client_id": client_id, "client_secret": client_secret}
    return _refusal_to_revoke(request, form, must_authenticate=True) or JSONResponse({})


@public.post("/oauth/invalidate", include_in_schema=False)
def invalidate(request: Request, token: Text = "", client_id: Text = "", client_secret: Text = "") -> Response:
    """GEOME's clients log out here, and send no secret."""
    form = {"token": token, "client_id": client_id, "client_secret": client_secret}
    return _refusal_to_revoke(request, form, must_authenticate=False) or JSONResponse({"acknowledged": True})


@signed_in.get("/oauth/profile", summary="The account that a token stands for")
@signed_in.get("/id/userService/profile", include_in_schema=False)
def profile(request: Request) -> Response:
    return JSONResponse(_user_profile(account_of(request)))


@signed_in.get("/rest/users/{name}", summary="One's own account, by its name")
def user(request: Request, name: str) -> Response:
    if name.lower() != account_of(request).name.lower():
        raise HTTPException(404, "An account is shown only to itself.")
    return profile(request)


@public.get("/oauth/introspect", summary="Whether an access token is still good")
def introspect(request: Request, token: str = "", access_token: str = "") -> Response:
    secret = token or access_token or bearer_token(request) or ""
    return JSONResponse(_introspection(request, secret.strip()), headers={"Cache-Control": "no-store"})


def _introspection(request: Request, secret: str) -> dict[str, object]:
    """GEOME's answer, whose moments are in milliseconds. An API token has no expiry."""
    token = oauth.active_token(service_of(request), secret)
    if token is None:
        return {"active": False, "reason": "unknown_access_token" if secret else "missing_access_token"}
    answer: dict[str, object] = {
        "active": True,
        "reason": "ok",
        "tokenType": "bearer",
        "scope": oauth.SCOPE,
        "issuedAt": int(token.issued * _MILLISECONDS),
        "userId": token.account.id,
        "username": token.account.name,
    }
    if expiry := token.expires:
        answer |= {"expiresIn": math.ceil(expiry - time.time()), "expiresAt": int(expiry * _MILLISECONDS)}
    return answer


def _refusal_to_revoke(request: Request, form: dict[str, str], must_authenticate: bool) -> Response | None:
    refusal = oauth.revoke(service_of(request), form, request.headers.get("authorization", ""), must_authenticate)
    return JSONResponse(refusal.body, refusal.status, refusal.headers) if refusal else None


def _user_profile(account: Account) -> dict[str, object]:
    details = account.details
    return {
        "userId": account.id,
        "username": account.name,
        "firstName": details.first_name,
        "lastName": details.last_name,
        "email": details.email,
        "institution": details.institution,
        "projectAdmin": any(account.projects.values()),
        "hasSetPassword": True,
    }


def _authorize(request: Request, allow: bool | None) -> Response:
    """`allow` is None while the person is still to be asked."""
    given = request.query_params
    asked = {"response_type": "code"} | {name: given[name] for name in _AUTHORIZE_PARAMETERS if name in given}
    outcome = oauth.authorize(service_of(request), account_of(request), asked, allow)
    if isinstance(outcome, str):
        return RedirectResponse(outcome, 303)
    return page(request, "consent.html", client=outcome, query=urlencode(asked))


def _grant(request: Request, form: dict[str, str]) -> Response:
    answer = oauth.grant(service_of(request), form, request.headers.get("authorization", ""), address_of(request))
    return JSONResponse(answer.body, answer.status, answer.headers)
