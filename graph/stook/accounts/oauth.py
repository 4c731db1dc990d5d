"""OAuth2 by oauthlib: authorization code with PKCE, password, and refresh with rotation."""

import base64
import binascii
from collections.abc import Callable
from typing import Any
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
from stook.accounts.database import Database
from stook.accounts.tokens import LIFETIMES, Token

SCOPE = "account"
"""The one scope that is granted, whichever is asked for: all that the account may do."""

_TOKEN_LENGTH = 20


class OAuthServer(AuthorizationEndpoint, TokenEndpoint):
    """Good for one request, within one transaction of the desk."""

    def __init__(self, database: Database, check_password: Callable[[str, str], int | None]) -> None:
        validator = _Validator(database, check_password)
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
    def create_authorization_code(self, request: Any) -> dict[str, str]:
        return {**super().create_authorization_code(request), "code": tokens.new_secret(_TOKEN_LENGTH)}


class _Validator(RequestValidator):
    def __init__(self, database: Database, check_password: Callable[[str, str], int | None]) -> None:
        self._desk, self._check_password = database, check_password
        self._clients = clients.all_clients(database)
        self._spent: Token | None = None

    def authenticate_client(self, request: Any, *_: Any, **__: Any) -> bool:
        identifier, secret = credentials(request.headers.get("authorization", ""), dict(request.decoded_body or ()))
        client = self._clients.get(identifier)
        if client is None or request.client_id not in (None, identifier):
            return False
        request.client = client
        return client.has_secret(secret) if client.secret_hash else request.grant_type != "password"

    def validate_client_id(self, client_id: str, request: Any, *_: Any, **__: Any) -> bool:
        request.client = self._clients.get(client_id)
        return request.client is not None

    def validate_redirect_uri(self, client_id: str, redirect_uri: str, *_: Any, **__: Any) -> bool:
        return redirect_uri in self._clients[client_id].redirect_uris

    def get_default_redirect_uri(self, *_: Any, **__: Any) -> str:
        return ""

    def is_pkce_required(self, client_id: str, *_: Any) -> bool:
        return self._clients[client_id].secret_hash is None

    def save_authorization_code(self, client_id: str, code: Any, request: Any, *_: Any, **__: Any) -> None:
        details = {key: getattr(request, key) for key in ("redirect_uri", "code_challenge", "code_challenge_method")}
        family = tokens.hashed(code["code"])
        tokens.issue(self._desk, Token("code", request.user, "", client_id, family, details), code["code"])

    def validate_code(self, client_id: str, code: str, client: Any, request: Any, *_: Any, **__: Any) -> bool:
        if not self._spend(code, "code", client, request):
            # A code that comes a second time was stolen, so what it gave the first time goes.
            tokens.revoke_family(self._desk, tokens.hashed(code))
        return self._spent is not None

    def get_code_challenge(self, *_: Any) -> Any:
        return self._spent and self._spent.details["code_challenge"]

    def get_code_challenge_method(self, *_: Any) -> Any:
        return self._spent and self._spent.details["code_challenge_method"]

    def confirm_redirect_uri(self, client_id: str, code: str, redirect_uri: str, *_: Any, **__: Any) -> bool:
        return self._spent is not None and redirect_uri == self._spent.details["redirect_uri"]

    def invalidate_authorization_code(self, *_: Any, **__: Any) -> None:
        """It went when it was presented."""

    def validate_user(self, username: str, password: str, client: Any, request: Any, *_: Any, **__: Any) -> bool:
        request.user = self._check_password(username, password)
        return request.user is not None

    def validate_refresh_token(self, refresh_token: str, client: Any, request: Any, *_: Any, **__: Any) -> bool:
        return self._spend(refresh_token, "refresh", client, request)

    def save_bearer_token(self, token: Any, request: Any, *_: Any, **__: Any) -> None:
        family, client = self._spent.family if self._spent else tokens.new_secret(), request.client
        tokens.issue(
            self._desk, Token("access", request.user, client.name, client.client_id, family), token["access_token"]
        )
        tokens.issue(
            self._desk, Token("refresh", request.user, client.name, client.client_id, family), token["refresh_token"]
        )

    def _spend(self, secret: str, kind: tokens.Kind, client: Any, request: Any) -> bool:
        found = tokens.find(self._desk, secret, kind)
        if found and found.client == client.client_id:
            tokens.revoke(self._desk, found)
            self._spent, request.user, request.scopes = found, found.account, []
        return self._spent is not None

    # A token can do all that its account can: any scope may be asked for, and every client may use every grant.

    def validate_scopes(self, client_id: str, scopes: Any, client: Any, request: Any, *_: Any, **__: Any) -> bool:
        return True

    def get_default_scopes(self, *_: Any, **__: Any) -> list[str]:
        return []

    def get_original_scopes(self, *_: Any, **__: Any) -> list[str]:
        return []

    def is_within_original_scope(self, *_: Any, **__: Any) -> bool:
        return True

    def validate_response_type(self, client_id: str, response_type: str, *_: Any, **__: Any) -> bool:
        return response_type == "code"

    def validate_grant_type(self, *_: Any, **__: Any) -> bool:
        return True
