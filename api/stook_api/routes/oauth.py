"""OAuth2, at its usual paths and at those that GEOME's clients know."""

import json
import logging
import math
import time
from typing import Annotated, Any
from urllib.parse import urlencode

import anyio
from fastapi import Form, HTTPException, Request, Response
from fastapi.responses import JSONResponse, RedirectResponse
from oauthlib.oauth2 import AccessDeniedError, FatalClientError, OAuth2Error

from stook.desk import Desk, accounts, clients, desk_of, oauth, rates, tokens
from stook.desk.accounts import Account
from stook.desk.oauth import OAuthServer
from stook_api.access import ANYONE, IN_PERSON, SIGNED_IN, account_of, address_of, routes
from stook_api.pages import page
from stook_api.site import service_of

public, signed_in, in_person = (routes(rule, "OAuth2") for rule in (ANYONE, SIGNED_IN, IN_PERSON))

Text = Annotated[str, Form()]

_MILLISECONDS = 1000
_OLD = "/id/authenticationService/oauth"
_AUTHORIZING = ("client_id", "redirect_uri", "response_type", "state", "code_challenge", "code_challenge_method")
_ASKING = (
    "grant_type",
    "client_id",
    "client_secret",
    "code",
    "redirect_uri",
    "code_verifier",
    "username",
    "password",
    "refresh_token",
)

# At its debug level, oauthlib logs the tokens that it issues.
logging.getLogger("oauthlib").setLevel(logging.WARNING)


@in_person.get("/oauth/authorize", summary="Ask a person to let an application act for them")
@in_person.get(f"{_OLD}/authorize", include_in_schema=False)
def consent(request: Request) -> Response:
    return _authorize(request, None)


@in_person.post("/oauth/authorize", include_in_schema=False)
def authorize(request: Request, allow: Annotated[bool, Form()] = False) -> Response:
    return _authorize(request, allow)


@public.post("/oauth/token", summary="Get tokens for a code, a password or a refresh token")
@public.post("/oauth/accessToken", include_in_schema=False)
@public.post("/oauth/refresh", include_in_schema=False)
@public.post(f"{_OLD}/access_token", include_in_schema=False)
@public.post(f"{_OLD}/refresh", include_in_schema=False)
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
    scheme, _, bearer = request.headers.get("authorization", "").partition(" ")
    secret = token or access_token or (bearer if scheme.lower() == "bearer" else "")
    with desk_of(service_of(request).folder) as desk:
        return JSONResponse(_introspection(desk, secret.strip()), headers={"Cache-Control": "no-store"})


def _introspection(desk: Desk, secret: str) -> dict[str, Any]:
    """GEOME's answer, whose moments are in milliseconds. An API token has no expiry."""
    token = tokens.find(desk, secret, "access", "api")
    account = accounts.by_id(desk, token.account) if token else None
    if token is None or account is None:
        return {"active": False, "reason": "unknown_access_token" if secret else "missing_access_token"}
    answer = {
        "active": True,
        "reason": "ok",
        "tokenType": "bearer",
        "scope": oauth.SCOPE,
        "issuedAt": int(token.created * _MILLISECONDS),
        "userId": account.id,
        "username": account.name,
    }
    if lifetime := tokens.LIFETIMES[token.kind]:
        expiry = token.created + lifetime
        answer |= {"expiresIn": math.ceil(expiry - time.time()), "expiresAt": int(expiry * _MILLISECONDS)}
    return answer


def _refusal_to_revoke(request: Request, form: dict[str, str], must_authenticate: bool) -> Response | None:
    identifier, secret = oauth.credentials(request.headers.get("authorization", ""), form)
    try:
        with desk_of(service_of(request).folder, write=True) as desk:
            oauth.revoke(desk, form["token"], identifier, secret, must_authenticate=must_authenticate)
    except OAuth2Error as error:
        challenge = {"WWW-Authenticate": 'Basic realm="OAuth2 clients"'} if error.status_code == 401 else None
        return JSONResponse(json.loads(error.json), error.status_code, challenge)
    return None


def _user_profile(account: Account) -> dict[str, Any]:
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
    asked = {"response_type": "code"} | {
        name: request.query_params[name] for name in _AUTHORIZING if name in request.query_params
    }
    uri = f"https://hub/?{urlencode(asked)}"
    with desk_of(service_of(request).folder, write=bool(allow)) as desk:
        server = OAuthServer(desk, lambda *_: None)
        try:
            _, checked = server.validate_authorization_request(uri)
            if allow is False:
                raise AccessDeniedError(request=checked["request"])
            if allow:
                headers, _, _ = server.create_authorization_response(
                    uri, scopes=[], credentials={"user": account_of(request).id}
                )
                return RedirectResponse(headers["Location"], 303)
        except FatalClientError as error:
            # The address is not one that the application registered, so nothing is sent to it.
            raise HTTPException(400, f"The application's request is not valid: {error.description}") from None
        except OAuth2Error as error:
            return RedirectResponse(error.in_uri(str(error.redirect_uri)), 303)
        client = clients.all_clients(desk)[asked["client_id"]]
    return page(request, "consent.html", client=client, query=urlencode(asked))


def _grant(request: Request, form: dict[str, str]) -> Response:
    service, account = service_of(request), None
    if form["grant_type"] == "password":
        given = form.get("username", ""), form.get("password", "")
        account = rates.signed_in(service.folder, *given, address_of(request), service.limits)
    body = urlencode({name: form[name] for name in _ASKING if name in form}, errors="replace")
    with desk_of(service.folder, write=True) as desk:
        server = OAuthServer(desk, lambda *_: account.id if account else None)
        authorization = {"authorization": request.headers.get("authorization", "")}
        try:
            headers, text, status = server.create_token_response("https://hub/", "POST", body, authorization)
        except OAuth2Error as error:
            headers, text, status = error.headers, error.json, error.status_code
    answer = json.loads(text)
    answer |= {"token_type": "bearer", "scope": oauth.SCOPE} if status == 200 else {}
    return JSONResponse(answer | ({"state": form["state"]} if "state" in form else {}), status, headers)
