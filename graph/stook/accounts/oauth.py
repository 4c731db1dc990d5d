"""OAuth2 by oauthlib: authorization code with PKCE, password, and refresh with rotation."""

import base64
import binascii
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any, TypeAlias
from urllib.parse import unquote_plus

from oauthlib.oauth2 import (
    AuthorizationCodeGrant,
    AuthorizationEndpoint,
    BearerToken,
    InvalidClientError,
    InvalidRequestError,
    RefreshTokenGrant,
    RequestValidator,
    ResourceOwnerPasswordCredentialsGrant,
    TokenEndpoint,
    UnauthorizedClientError,
)

from stook.accounts import clients, tokens
from stook.accounts.clients import Client
from stook.accounts.database import Database
from stook.accounts.tokens import LIFETIMES, Token

SCOPE = "account"
"""The one scope that is granted, whichever is asked for: all that the account may do."""

_TOKEN_LENGTH = 20

_Request: TypeAlias = Any
"""oauthlib's request, on which it and the validator set whatever attributes they need."""

LogIn = Callable[[str, str], int | None]
"""Takes a name and a password, and gives the account's number if they are right."""


class OAuthServer(AuthorizationEndpoint, TokenEndpoint):
    """Good for one request, within one transaction of the accounts database."""

    def __init__(self, database: Database, log_in: LogIn) -> None:
        validator = _Validator(database, log_in)
        bearer = BearerToken(validator, lambda _: tokens.new_secret(_TOKEN_LENGTH), LIFETIMES["access"])
        by_code = _CodeGrant(validator)
        grants = {
            "authorization_code": by_code,
            "password": ResourceOwnerPasswordCredentialsGrant(validator),
            "refresh_token": RefreshTokenGrant(validator),
        }
        AuthorizationEndpoint.__init__(self, "code", bearer, {"code": by_code})  # type: ignore[arg-type]
        TokenEndpoint.__init__(self, "authorization_code", bearer, grants)  # type: ignore[arg-type]


def credentials(authorization: str, form: dict[str, str]) -> tuple[str, str]:
    """A client's identifier and secret, from HTTP Basic or from the form."""
    scheme, _, encoded = authorization.partition(" ")
    if scheme.lower() != "basic":
        return form.get("client_id", ""), form.get("client_secret", "")
    try:
        identifier, _, secret = base64.b64decode(encoded).decode().partition(":")
    except (binascii.Error, ValueError):
        return "", ""
    return unquote_plus(identifier), unquote_plus(secret)


def revoke(database: Database, secret: str, identifier: str, client_secret: str, *, must_authenticate: bool) -> None:
    """Revokes a token as RFC 7009 says, or raises OAuth2Error. A token that is unknown counts as revoked.

    Credentials that are given are always checked. With `must_authenticate`, a client that has a secret must give it.
    An API token has no client, so whoever holds it may revoke it.
    """
    known = clients.all_clients(database)
    caller = known.get(identifier)
    if (identifier or client_secret) and caller is None:
        raise InvalidClientError("There is no such client.")
    if caller and caller.secret_hash and (client_secret or must_authenticate) and not caller.has_secret(client_secret):
        raise InvalidClientError("The client's secret is wrong or missing.")
    if not secret:
        raise InvalidRequestError("Give the token to revoke as token.")
    token = tokens.find(database, secret, "access", "refresh", "api")
    if token is None:
        return
    owner = known.get(token.client or "")
    if owner and caller and owner != caller:
        raise UnauthorizedClientError("The token was issued to another client.")
    if owner and owner.secret_hash and must_authenticate and caller is None:
        raise InvalidClientError("Give the identifier and the secret of the client that the token was issued to.")
    tokens.revoke(database, token)


class _CodeGrant(AuthorizationCodeGrant):
    def create_authorization_code(self, request: _Request) -> dict[str, str]:
        return {**super().create_authorization_code(request), "code": tokens.new_secret(_TOKEN_LENGTH)}


class _Validator(RequestValidator):
    """Answers oauthlib's questions from the accounts database."""

    def __init__(self, database: Database, log_in: LogIn) -> None:
        self._database, self._log_in = database, log_in
        self._spent: Token | None = None
        """The code or refresh token that this request has used up."""

    @cached_property
    def _clients(self) -> dict[str, Client]:
        return clients.all_clients(self._database)

    def authenticate_client(self, request: _Request, *_: object, **__: object) -> bool:
        identifier, secret = credentials(request.headers.get("authorization", ""), dict(request.decoded_body or ()))
        client = self._clients.get(identifier)
        if client is None or request.client_id not in (None, identifier):
            return False
        request.client = client
        return client.has_secret(secret) if client.secret_hash else request.grant_type != "password"

    def validate_client_id(self, client_id: str, request: _Request, *_: object, **__: object) -> bool:
        request.client = self._clients.get(client_id)
        return request.client is not None

    def validate_redirect_uri(self, client_id: str, redirect_uri: str, *_: object, **__: object) -> bool:
        return redirect_uri in self._clients[client_id].redirect_uris

    def get_default_redirect_uri(self, *_: object, **__: object) -> str:
        return ""

    def is_pkce_required(self, client_id: str, *_: object, **__: object) -> bool:
        return self._clients[client_id].secret_hash is None

    def save_authorization_code(
        self, client_id: str, code: Mapping[str, object], request: _Request, *_: object, **__: object
    ) -> None:
        details = {key: getattr(request, key) for key in ("redirect_uri", "code_challenge", "code_challenge_method")}
        secret = str(code["code"])
        token = Token("code", request.user, client=client_id, family=tokens.hashed(secret), details=details)
        tokens.issue(self._database, token, secret)

    def validate_code(
        self, client_id: str, code: str, client: object, request: _Request, *_: object, **__: object
    ) -> bool:
        if not self._spend(code, "code", request):
            # A code that comes a second time was stolen, so the tokens that it gave are revoked.
            tokens.revoke_family(self._database, tokens.hashed(code))
        return self._spent is not None

    # oauthlib expects None for a code without PKCE, though its type stubs do not say so.

    def get_code_challenge(self, *_: object, **__: object) -> str | None:  # type: ignore[override]
        return self._spent.details["code_challenge"] if self._spent else None

    def get_code_challenge_method(self, *_: object, **__: object) -> str | None:  # type: ignore[override]
        return self._spent.details["code_challenge_method"] if self._spent else None

    def confirm_redirect_uri(self, client_id: str, code: str, redirect_uri: str, *_: object, **__: object) -> bool:
        return self._spent is not None and redirect_uri == self._spent.details["redirect_uri"]

    def invalidate_authorization_code(self, *_: object, **__: object) -> None:
        """Nothing is left to do: `validate_code` has revoked the code."""

    def validate_user(
        self, username: str, password: str, client: object, request: _Request, *_: object, **__: object
    ) -> bool:
        request.user = self._log_in(username, password)
        return request.user is not None

    def validate_refresh_token(
        self, refresh_token: str, client: object, request: _Request, *_: object, **__: object
    ) -> bool:
        return self._spend(refresh_token, "refresh", request)

    def save_bearer_token(self, token: Mapping[str, object], request: _Request, *_: object, **__: object) -> None:
        family = self._spent.family if self._spent else tokens.new_secret()
        access = Token(
            "access", request.user, label=request.client.name, client=request.client.client_id, family=family
        )
        tokens.issue(self._database, access, str(token["access_token"]))
        tokens.issue(self._database, replace(access, kind="refresh"), str(token["refresh_token"]))

    def _spend(self, secret: str, kind: tokens.Kind, request: _Request) -> bool:
        found = tokens.find(self._database, secret, kind)
        if found and found.client == request.client.client_id:
            tokens.revoke(self._database, found)
            self._spent, request.user, request.scopes = found, found.account, []
        return self._spent is not None

    # A token can do all that its account can: any scope may be asked for, and every client may use every grant.

    def validate_scopes(self, *_: object, **__: object) -> bool:
        return True

    def get_default_scopes(self, *_: object, **__: object) -> list[str]:
        return []

    def get_original_scopes(self, *_: object, **__: object) -> list[str]:
        return []

    def is_within_original_scope(self, *_: object, **__: object) -> bool:
        return True

    def validate_response_type(self, client_id: str, response_type: str, *_: object, **__: object) -> bool:
        return response_type == "code"

    def validate_grant_type(self, *_: object, **__: object) -> bool:
        return True
