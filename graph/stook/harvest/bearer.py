"""A source's bearer token. The hub stores only the name of the environment variable that holds it."""

import os
import re
from dataclasses import dataclass, field
from urllib.parse import quote

import httpx

from stook.harvest.errors import HarvestError
from stook.model.errors import UsageError
from stook.storage.ledger.feeds import Feed

_VARIABLE = re.compile(r"[A-Za-z_][A-Za-z0-9_]{0,99}")
_TOKEN = re.compile(r"[!-~]+")


@dataclass(frozen=True)
class Bearer:
    url: httpx.URL
    token: str = field(repr=False)

    def authorise(self, request: httpx.Request) -> None:
        """Gives the token to a request for the source's own scheme, host and port, and takes it off any other."""
        request.headers.pop("Authorization", None)
        if (request.url.scheme, request.url.host, request.url.port) == (self.url.scheme, self.url.host, self.url.port):
            request.headers["Authorization"] = f"Bearer {self.token}"


def require_usable_variable(name: str, url: str) -> None:
    # The name is not repeated, as it may be the token itself, given by mistake.
    if not _VARIABLE.fullmatch(name):
        raise UsageError("give the name of the environment variable that holds the token, such as LAB_TOKEN")
    if url.startswith("ftp:"):
        raise UsageError("an FTP folder is read anonymously, and has no use for a token")


def bearer_of(feed: Feed) -> Bearer | None:
    name = feed.options.get("token_variable")
    if not name:
        return None
    token = _token(feed)
    if not token:
        raise HarvestError(f"The environment variable {name}, which is to hold the source's token, is not set.")
    if not _TOKEN.fullmatch(token):
        raise HarvestError(f"The token in the environment variable {name} has a space, or a character beyond ASCII.")
    return Bearer(httpx.URL(feed.url), token)


def without_token(text: str, feed: Feed) -> str:
    """A server may repeat the token in an error message, or in the address that it redirects to."""
    if token := _token(feed):
        for spelling in (token, quote(token), quote(token, safe="")):
            text = text.replace(spelling, "[token]")
    return text


def _token(feed: Feed) -> str:
    return os.environ.get(feed.options.get("token_variable", ""), "").strip()
