"""Whom to ask about a source, and where its home page is, as a steward writes them."""

import re
from typing import NamedTuple
from urllib.parse import quote

from stook.model.errors import UsageError
from stook.model.terms import is_iri

_EMAIL = re.compile(r"[^\s<>@:,;]+@[^\s<>@:,;.]+(?:\.[^\s<>@:,;.]+)+")
_WEB_ADDRESS = re.compile(r"https?://[^/\s]\S*", re.IGNORECASE)
_LONGEST_CONTACT = 500


class Contact(NamedTuple):
    name: str
    email: str = ""
    url: str = ""

    @property
    def mailto(self) -> str:
        return "mailto:" + quote(self.email, safe="@+")


def parse_contact(text: str) -> Contact:
    """An e-mail address or a web address, alone or as `Name <address>`; or only a name."""
    if len(text) > _LONGEST_CONTACT:
        raise UsageError(f"a contact has at most {_LONGEST_CONTACT} characters")
    name, bracket, rest = text.partition("<")
    name, address = (name.strip(), rest.removesuffix(">").strip()) if bracket else ("", text)
    if _EMAIL.fullmatch(address.removeprefix("mailto:")):
        return Contact(name, email=address.removeprefix("mailto:"))
    if _is_web_address(address):
        return Contact(name, url=address)
    if bracket or "@" in text or "://" in text:
        raise UsageError(f"{text!r} cannot be a contact: give one like 'Seed desk <seeds@example.org>', or a URL")
    return Contact(text)


def require_homepage(text: str) -> None:
    if not _is_web_address(text):
        raise UsageError(f"{text!r} cannot be a home page: give a URL like https://genebank.example.org/")


def _is_web_address(text: str) -> bool:
    return bool(_WEB_ADDRESS.fullmatch(text)) and is_iri(text)
