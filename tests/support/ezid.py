"""A stand-in for EZID's `/id/` route, with the order of checks and the replies of its source (CDLUC3/ezid, 018515e8).

It knows ARKs and ordinary accounts: no DOIs, proxies or administrators.
"""

import base64
import re
from dataclasses import dataclass, field
from urllib.parse import unquote

USER, PASSWORD = "user", "secret"
TEST_SHOULDER = "ark:/99999/fk4"

_ARK = re.compile(r"ark:/(\d{5}|\d{9}|[bcdfghjkmnpqrstvwxz]\d{4})/[!-~]+")
_URL = re.compile(r"(https?|ftps?)://(localhost|[\w-]+(\.[\w-]+)+)(:\d+)?(/\S*)?")
_SETTABLE = ("_status", "_target", "_profile", "_export")
_HTTP_STATUS = {"bad request": 400, "unauthorized": 401, "forbidden": 403, "method not allowed": 405}


class RefusalError(Exception):
    """Its text is what follows `error: ` in the reply."""


@dataclass
class Ezid:
    """Give it to `hosting`. `held` has each identifier's elements, among them `_owner` and `_status`."""

    shoulders: list = field(default_factory=list)
    held: dict = field(default_factory=dict)

    def __call__(self, asked):
        try:
            return self._answer(asked)
        except RefusalError as refusal:
            return _HTTP_STATUS[str(refusal).partition(" - ")[0]], f"error: {refusal}"

    def _answer(self, asked):
        if asked.method not in ("PUT", "POST"):
            raise RefusalError("method not allowed")
        if asked.headers.get("authorization") != "Basic " + base64.b64encode(f"{USER}:{PASSWORD}".encode()).decode():
            raise RefusalError("unauthorized")
        elements = _elements(asked)
        options = {"update_if_exists"} if asked.method == "PUT" else set()
        if unknown := set(asked.query) - options:
            raise RefusalError(f"bad request - unrecognized URL query parameter '{min(unknown)}'")
        ark = unquote(asked.path).removeprefix("/id/").replace("-", "")
        if not _ARK.fullmatch(ark):
            raise RefusalError("bad request - invalid identifier")
        if asked.method == "POST":
            self._update(ark, elements)
            return 200, f"success: {ark}"
        self._create(ark, elements, asked.query.get("update_if_exists") == "yes")
        return 201, f"success: {ark}"

    def _create(self, ark, elements, update_if_exists):
        """That the identifier exists is found out last, when it is saved."""
        if not ark.startswith((TEST_SHOULDER, *self.shoulders)):
            raise RefusalError("forbidden")
        new = {"_owner": USER, "_status": "public"} | _changed({}, elements)
        if ark not in self.held:
            self.held[ark] = new
        elif update_if_exists:
            self._update(ark, elements)
        else:
            raise RefusalError("bad request - identifier already exists, cannot create")

    def _update(self, ark, elements):
        if ark not in self.held:
            raise RefusalError("bad request - no such identifier")
        if self.held[ark]["_owner"] != USER:
            raise RefusalError("forbidden")
        self.held[ark] = _changed(self.held[ark], elements)


def _changed(old, elements):
    """An element that is not sent stays, and an empty one goes."""
    for name, value in elements.items():
        if name == "_status":
            _check_status(old.get("_status"), value)
        elif name.startswith("_") and name not in _SETTABLE:
            raise RefusalError(f"bad request - {name}: Field is not settable")
    if elements.get("_target") and not _URL.fullmatch(elements["_target"]):
        raise RefusalError("bad request - _target: Enter a valid URL")
    return {name: value for name, value in (old | elements).items() if value}


def _check_status(old, new):
    is_withdrawal = re.fullmatch(r"unavailable( *\|.*)?", new)
    if new not in ("public", "reserved") and not is_withdrawal:
        raise RefusalError("bad request - _status: Invalid identifier status")
    was_published = old not in (None, "reserved")
    if (new == "reserved" and was_published) or (is_withdrawal and not was_published):
        raise RefusalError("bad request - _status: Invalid identifier status change")


def _elements(asked):
    if asked.headers.get("content-type", "").lower().replace(" ", "") not in (
        "",
        "text/plain",
        "text/plain;charset=utf-8",
    ):
        raise RefusalError("bad request - If specified, Content-Type must be text/plain and encoding must be UTF-8")
    elements = {}
    for line in filter(None, re.split(r"\r\n?|\n", asked.body.decode())):
        if ":" not in line:
            raise RefusalError("bad request - ANVL parse error (no colon in line)")
        if re.search("%(?![0-9a-fA-F]{2})", line):
            raise RefusalError("bad request - ANVL parse error (percent-decode error)")
        name, value = (unquote(part, encoding="latin-1").strip() for part in line.split(":", 1))
        if name in elements:
            raise RefusalError("bad request - ANVL parse error (repeated label)")
        elements[name] = value
    return elements
