"""OAuth2: the registered applications, and the flows by which they get and give up tokens."""

import json
import logging
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from http import HTTPStatus
from urllib.parse import urlencode

from oauthlib.oauth2 import AccessDeniedError, FatalClientError, OAuth2Error

from stook.accounts import accounts, clients, oauth, rates, tokens
from stook.accounts.accounts import Account
from stook.accounts.clients import Client
from stook.accounts.database import accounts_database
from stook.accounts.oauth import SCOPE, OAuthServer
from stook.hub.service import Service
from stook.model.errors import UsageError

__all__ = ["SCOPE", "Client"]

# oauthlib wants an address, and takes only the query from it.
_ANY_ADDRESS = "https://hub/"
_GRANT_FIELDS = (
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


@dataclass(frozen=True)
class OAuthAnswer:
    """An answer whose body and status the standard lays down."""

    body: dict[str, object]
    status: int
    headers: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class ActiveToken:
    account: Account
    issued: float
    expires: float | None
    """An API token has no expiry. Both are seconds since 1970."""


def add_client(service: Service, name: str, redirect_uris: Sequence[str], public: bool) -> tuple[str, str | None]:
    """Returns its identifier and its secret."""
    with accounts_database(service.folder, write=True) as database:
        return clients.add(database, name, redirect_uris, public)


def all_clients(service: Service) -> list[Client]:
    with accounts_database(service.folder) as database:
        return list(clients.all_clients(database).values())


def remove_client(service: Service, identifier: str) -> None:
    with accounts_database(service.folder, write=True) as database:
        clients.remove(database, identifier)


def authorize(service: Service, account: Account, asked: Mapping[str, str], allow: bool | None) -> Client | str:
    """The address to send the person on to. While `allow` is None, a valid request gives the client to ask about."""
    uri = f"{_ANY_ADDRESS}?{urlencode(asked)}"
    with accounts_database(service.folder, write=bool(allow)) as database:
        server = OAuthServer(database, lambda *_: None)
        try:
            _, checked = server.validate_authorization_request(uri)
            if allow is None:
                return clients.all_clients(database)[asked["client_id"]]
            if not allow:
                raise AccessDeniedError(request=checked["request"])
            headers, _, _ = server.create_authorization_response(uri, scopes=[], credentials={"user": account.id})
            return str(headers["Location"])
        except FatalClientError as error:
            # The address is not one that the application registered, so nothing is sent to it.
            raise UsageError(f"The application's request is not valid: {error.description}") from None
        except OAuth2Error as error:
            return str(error.in_uri(str(error.redirect_uri)))


def grant(service: Service, form: Mapping[str, str], authorization: str, address: str) -> OAuthAnswer:
    """Tokens for a code, a password or a refresh token."""
    account = None
    if form["grant_type"] == "password":
        name, password = form.get("username", ""), form.get("password", "")
        account = rates.signed_in(service.folder, name, password, address, service.limits)
    body = urlencode({name: form[name] for name in _GRANT_FIELDS if name in form}, errors="replace")
    with accounts_database(service.folder, write=True) as database:
        server = OAuthServer(database, lambda *_: account.id if account else None)
        try:
            headers, text, status = server.create_token_response(
                _ANY_ADDRESS, "POST", body, {"authorization": authorization}
            )
        except OAuth2Error as error:
            headers, text, status = error.headers, error.json, error.status_code
    answer = json.loads(text)
    if status == HTTPStatus.OK:
        answer |= {"token_type": "bearer", "scope": SCOPE}
    if "state" in form:
        answer["state"] = form["state"]
    return OAuthAnswer(answer, status, headers)


def revoke(service: Service, form: dict[str, str], authorization: str, must_authenticate: bool) -> OAuthAnswer | None:
    """Returns the refusal, if there is one."""
    identifier, secret = oauth.credentials(authorization, form)
    try:
        with accounts_database(service.folder, write=True) as database:
            oauth.revoke(database, form["token"], identifier, secret, must_authenticate=must_authenticate)
    except OAuth2Error as error:
        is_unknown = error.status_code == HTTPStatus.UNAUTHORIZED
        challenge = {"WWW-Authenticate": 'Basic realm="OAuth2 clients"'} if is_unknown else {}
        return OAuthAnswer(json.loads(error.json), error.status_code, challenge)
    return None


def active_token(service: Service, secret: str) -> ActiveToken | None:
    with accounts_database(service.folder) as database:
        token = tokens.find(database, secret, "access", "api")
        if token is None:
            return None
        lifetime = tokens.LIFETIMES[token.kind]
        expires = token.created + lifetime if lifetime else None
        return ActiveToken(accounts.by_id(database, token.account), token.created, expires)
