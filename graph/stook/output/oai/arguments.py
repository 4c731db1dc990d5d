"""The arguments of an OAI-PMH request, and the tokens that stand in for them."""

import re
from base64 import urlsafe_b64decode, urlsafe_b64encode
from datetime import datetime
from typing import NamedTuple

from stook.model.terms import is_iri

_LIST = ({"metadataPrefix"}, {"from", "until", "set"})
_REQUIRED_AND_OPTIONAL: dict[str, tuple[set[str], set[str]]] = {
    "Identify": (set(), set()),
    "ListMetadataFormats": (set(), {"identifier"}),
    "ListSets": (set(), set()),
    "GetRecord": ({"identifier", "metadataPrefix"}, set()),
    "ListIdentifiers": _LIST,
    "ListRecords": _LIST,
}
_WORD = r"[A-Za-z0-9_.!~*'()-]+"
_DATE = r"[0-9]{4}-[0-9]{2}-[0-9]{2}(?:T[0-9]{2}:[0-9]{2}:[0-9]{2}Z)?"
_FORMS = {"metadataPrefix": _WORD, "set": f"{_WORD}(?::{_WORD})*", "from": _DATE, "until": _DATE}
_TOKEN = re.compile(f"({_FORMS['set']}|) ({_DATE}|) ({_DATE}|) ([0-9]{{1,15}}) ([0-9]{{1,15}}) ([0-9]{{1,15}})")


class OaiError(Exception):
    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code


class Selection(NamedTuple):
    set: str
    since: str
    until: str
    after: int = 0
    """The number of the last record sent. A record keeps its number, so a list holds through any change."""
    cursor: int = 0
    total: int = 0

    @property
    def token(self) -> str:
        return urlsafe_b64encode(" ".join(map(str, self)).encode()).decode().rstrip("=")


def checked_arguments(parameters: list[tuple[str, str]]) -> dict[str, str]:
    verbs = [value for name, value in parameters if name == "verb"]
    if len(verbs) != 1 or verbs[0] not in _REQUIRED_AND_OPTIONAL:
        raise OaiError("badVerb", f"Give one verb of {', '.join(_REQUIRED_AND_OPTIONAL)}.")
    arguments = dict(parameters)
    required, optional = _REQUIRED_AND_OPTIONAL[verbs[0]]
    if "resumptionToken" in arguments and verbs[0] in ("ListSets", "ListIdentifiers", "ListRecords"):
        required, optional = {"resumptionToken"}, set()
    given = arguments.keys() - {"verb"}
    has_repeats = len(arguments) < len(parameters)
    if has_repeats or not required <= given <= required | optional:
        needs = ", ".join(sorted(required)) or "nothing"
        allows = ", ".join(sorted(optional)) or "no more"
        raise OaiError("badArgument", f"Here {verbs[0]} needs {needs} and allows {allows}, each once.")
    for name, value in arguments.items():
        if not _is_well_formed(name, value):
            raise OaiError("badArgument", f"The value of {name} is not well formed.")
    since, until = arguments.get("from"), arguments.get("until")
    if since and until and (len(since) != len(until) or since > until):
        raise OaiError("badArgument", "from and until must have one granularity, and be in that order.")
    return arguments


def selection_of(arguments: dict[str, str]) -> Selection:
    if token := arguments.get("resumptionToken"):
        try:
            match = _TOKEN.fullmatch(urlsafe_b64decode(token + "==").decode())
        except ValueError:
            match = None
        if match is None:
            raise OaiError("badResumptionToken", "This token was not made here.")
        set_name, since, until, after, cursor, total = match.groups()
        return Selection(set_name, since, until, after=int(after), cursor=int(cursor), total=int(total))
    if arguments["metadataPrefix"] != "oai_dc":
        raise OaiError("cannotDisseminateFormat", "The only format is oai_dc.")
    until = arguments.get("until", "")
    if until and "T" not in until:
        until += "T23:59:59Z"
    return Selection(arguments.get("set", ""), arguments.get("from", ""), until)


def _is_well_formed(name: str, value: str) -> bool:
    if not re.fullmatch(_FORMS.get(name, ".+"), value) or not value.isprintable():
        return False
    if name == "identifier":
        return is_iri(f"x:{value}")
    if name in ("from", "until"):
        return _is_in_calendar(value)
    return True


def _is_in_calendar(date: str) -> bool:
    try:
        datetime.fromisoformat(date)
    except ValueError:
        return False
    return True
