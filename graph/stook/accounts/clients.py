"""The applications that are registered for OAuth2."""

import json
import secrets
from collections.abc import Sequence
from dataclasses import dataclass

from stook.accounts import tokens
from stook.accounts.database import Database
from stook.model.errors import NotFoundError, UsageError
from stook.model.findings import printable
from stook.model.terms import is_iri

_IDENTIFIER_LENGTH = 20
_LONGEST_NAME = 100


@dataclass(frozen=True)
class Client:
    client_id: str
    name: str
    secret_hash: str | None
    """None for an application that cannot keep a secret, and so must use PKCE."""
    redirect_uris: list[str]

    def has_secret(self, secret: str) -> bool:
        return secrets.compare_digest(tokens.hashed(secret), self.secret_hash or "")


def add(database: Database, name: str, redirect_uris: Sequence[str], public: bool) -> tuple[str, str | None]:
    """Returns its identifier and its secret."""
    for uri in redirect_uris:
        if not (is_iri(uri) and uri.isascii()) or "#" in uri or uri.lower().startswith(("javascript:", "data:")):
            raise UsageError(f"{uri!r} cannot be a redirect URI: give an absolute one with no fragment")
    identifier = tokens.new_secret(_IDENTIFIER_LENGTH)
    secret = None if public else tokens.new_secret()
    secret_hash = tokens.hashed(secret) if secret else None
    row = identifier, printable(name[:_LONGEST_NAME]), secret_hash, json.dumps(list(redirect_uris))
    database.execute("INSERT INTO clients VALUES (?, ?, ?, ?)", row)
    return identifier, secret


def all_clients(database: Database) -> dict[str, Client]:
    rows = database.execute("SELECT id, name, secret_hash, redirect_uris FROM clients ORDER BY name")
    return {
        identifier: Client(identifier, name, secret_hash, json.loads(uris))
        for identifier, name, secret_hash, uris in rows
    }


def remove(database: Database, identifier: str) -> None:
    if identifier not in all_clients(database):
        raise NotFoundError(f"there is no client {identifier!r}")
    database.execute("DELETE FROM clients WHERE id = ?", (identifier,))
