"""Which calls a BrAPI server offers, and which of them to use."""

import json
import re
from contextlib import suppress
from dataclasses import dataclass
from urllib.parse import quote

from stook.federations.brapi.paging import listed
from stook.federations.brapi.replies import AbsentError, Call, request
from stook.harvest.run import HarvestRun
from stook.model.values import Json, JsonObject

LISTS = {
    "study": ("GET studies", "GET studies-search", "POST studies-search"),
    "germplasm": ("GET germplasm", "GET germplasm-search", "POST germplasm-search"),
    "location": ("GET locations",),
    "trial": ("GET trials",),
    "program": ("GET programs", "POST programs-search"),
    "ontology": ("GET ontologies",),
    "observationVariable": ("GET variables", "POST variables-search"),
}
_OF_A_STUDY = {
    "germplasm": "germplasm",
    "observationVariable": "observationvariables",
    "observationUnit": "observationunits",
}
# Version 2 has no calls under a study, but a filter on the lists.
_FILTERED = {"germplasm": "germplasm", "observationVariable": "variables", "observationUnit": "observationunits"}


@dataclass(frozen=True)
class Calls:
    offered: dict[str, str]
    """Each call in lower case with its parameters as {}, and as the server spells it."""
    is_v2: bool
    are_guessed: bool

    def list_of(self, kind: str) -> Call | None:
        spelled = next((self.offered[call.lower()] for call in LISTS[kind] if call.lower() in self.offered), None)
        if not spelled:
            return None
        method, _, path = spelled.partition(" ")
        return Call(method, path)

    def detail(self, study: str) -> Call | None:
        return self._under(study, "get studies/{}")

    def of_study(self, kind: str, study: str) -> Call | None:
        filtered = self.is_v2 and f"get {_FILTERED[kind]}" in self.offered
        by_filter = Call("GET", _FILTERED[kind], {"studyDbId": study}) if filtered else None
        return self._under(study, f"get studies/{{}}/{_OF_A_STUDY[kind]}") or by_filter

    def _under(self, study: str, call: str) -> Call | None:
        spelled = self.offered.get(call)
        return Call("GET", spelled.partition(" ")[2].replace("{}", _in_path(study))) if spelled else None


def every_name(kind: str, study: str | None) -> list[str]:
    """In lower case, the calls by which any server may give a list, a study's list, or a study's details."""
    if study is None:
        names = [call.partition(" ")[2] for call in LISTS[kind]]
    elif kind == "study":
        names = [f"studies/{_in_path(study)}"]
    else:
        by_filter = Call("GET", _FILTERED[kind], {"studyDbId": study})
        names = [f"studies/{_in_path(study)}/{_OF_A_STUDY[kind]}", str(by_filter)]
    return [name.lower() for name in names]


def for_any_study(name: str) -> str:
    """A call's name in lower case, without the study that it was made for."""
    return re.sub(r"(?<=^studies/)[^/]+|(?<= studydbid=).*", "{}", name.lower())


def _in_path(study: str) -> str:
    return quote(study, safe="").replace(".", "%2E")


def discover(run: HarvestRun) -> Calls:
    is_v2 = bool(re.search(r"/v2(\.\d+)?/?$", run.feed.url))
    calls = run.feed.options.get("implemented_calls")
    if not calls:
        names = ("serverinfo", "calls") if is_v2 else ("calls", "serverinfo")
        for name in names:
            with suppress(AbsentError):
                calls = _advertised(run, name)
            if calls:
                is_v2 = is_v2 or name == "serverinfo"
                break
    are_guessed = not calls
    if not calls:
        run.remark("harvest-adjusted", "The server does not list its calls, so the usual ones were tried.")
        calls = [choices[0] for choices in LISTS.values()]
        if not is_v2:
            calls += [f"GET studies/{{}}/{path}" for path in _OF_A_STUDY.values()]
        calls += ["GET observationunits", "GET studies/{}"]
    spelled = [re.sub(r"\{[^}]*\}", "{}", re.sub(r"\s+/*", " ", call.strip().rstrip("/"))) for call in calls]
    return Calls({call.lower(): call for call in spelled if " " in call}, is_v2, are_guessed)


def _advertised(run: HarvestRun, name: str) -> list[str]:
    entries: list[Json] = []
    if name == "calls":
        for file in listed(run, Call("GET", name), "call").files:
            result = json.loads(file.path.read_bytes(), strict=False)["result"]
            entries += result if isinstance(result, list) else result.get("data") or []
    else:
        info = request(run, Call("GET", name)).objects
        entries = [entry for each in info if isinstance(each, dict) for entry in each.get("calls") or []]
    return [
        f"{str(method).upper()} {entry.get('call') or entry.get('service')}"
        for entry in entries
        if isinstance(entry, dict)
        for method in _methods(entry)
    ]


def _methods(entry: JsonObject) -> list[Json]:
    methods = entry.get("methods")
    return methods if isinstance(methods, list) else ["GET"]
