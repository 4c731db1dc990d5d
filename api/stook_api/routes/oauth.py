"""OAuth2, at its usual paths and at those that GEOME's clients know."""

import json
import logging
from typing import Annotated, Any
from urllib.parse import urlencode

import anyio
from fastapi import Form, HTTPException, Request, Response
from fastapi.responses import JSONResponse, RedirectResponse
from oauthlib.oauth2 import AccessDeniedError, FatalClientError, OAuth2Error

from stook.desk import clients, desk_of, rates, tokens
from stook.desk.accounts import Account
from stook.desk.oauth import OAuthServer
from stook_api.access import ANYONE, IN_PERSON, SIGNED_IN, account_of, address_of, routes
from stook_api.pages import page
from stook_api.site import service_of

public, signed_in, in_person = (routes(rule, "OAuth2") for rule in (ANYONE, SIGNED_IN, IN_PERSON))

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
@public.post("/oauth/invalidate", include_in_schema=False)
def revoke(request: Request, token: Annotated[str, Form()] = "") -> Response:
    with desk_of(service_of(request).folder, write=True) as desk:
        if found := tokens.find(desk, token, "access", "refresh", "api"):
            tokens.revoke(desk, found)
    return JSONResponse({})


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
def introspect(request: Request, token: str = "") -> Response:
    with desk_of(service_of(request).folder) as desk:
        return JSONResponse({"active": tokens.find(desk, token, "access", "api") is not None})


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
    answer = {key: value for key, value in json.loads(text).items() if key != "scope"}
    answer |= {"token_type": "bearer"} if status == 200 else {}
    return JSONResponse(answer | ({"state": form["state"]} if "state" in form else {}), status, headers)
