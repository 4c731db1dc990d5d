"""What a BrAPI object is, whom it links to, and its one form across versions 1.1 to 2.x."""

import re
from collections.abc import Iterator

from stook.model.values import Json, JsonObject
from stook.profile.normalise.text import tidied

# An object is of the first kind whose identifier it has: a study also carries its trial's and its location's.
KINDS = ("observationUnit", "observationVariable", "germplasm", "study", "trial", "location", "program", "ontology")

# Links are published from the first kind to the second, whichever of the two stated them.
LINKS = {
    "study": ("germplasm", "location", "trial", "program", "observationVariable"),
    "trial": ("program",),
    "observationVariable": ("ontology",),
    "observationUnit": ("study", "germplasm"),
}

_PLURALS = {"study": "studies"}
_FILE_NAMES = {"studies": "study", "variables": "observationVariable", "ontologies": "ontology"}
_NUMBER = re.compile(r"[^\s,\[\]]+")


def kind_of(data: JsonObject, file: str) -> str | None:
    """None for what is no entity: a contact, or an entry in a list of calls."""
    if "call" in data or "calls" in data or ("contactDbId" in data and "studyDbId" not in data):
        return None
    name = re.split(r"[^a-z]", file.rpartition("/")[2].lower())[0]
    named = _FILE_NAMES.get(name) or next((kind for kind in KINDS if name in (kind.lower(), kind.lower() + "s")), None)
    found = next((kind for kind in KINDS if identifier(data, kind)), None)
    if found and named and KINDS.index(named) < KINDS.index(found):
        return named
    if found == "observationVariable" and not any(key in data for key in ("trait", "name", "observationVariableName")):
        return named or found
    return found or named or next((kind for kind in KINDS if f"{kind}Name" in data), "germplasm")


def identifier(data: JsonObject, kind: str) -> str | None:
    found = _texts(data.get(f"{kind}DbId"))
    return found[0] if len(found) == 1 else None


def links_in(data: JsonObject, kind: str) -> Iterator[tuple[str, str]]:
    """The keys of the records at the two ends of each link that an object states."""
    own = f"{kind}:{identifier(data, kind)}"
    for other in KINDS:
        if other in LINKS.get(kind, ()):
            yield from ((own, f"{other}:{found}") for found in _mentioned(data, other))
        elif kind in LINKS.get(other, ()):
            yield from ((f"{other}:{found}", own) for found in _mentioned(data, other))


def merged(first: JsonObject, later: JsonObject) -> JsonObject:
    """A list entry with its detail. What the first has stays; the later fills the gaps."""
    return first | {key: value for key, value in later.items() if first.get(key) in (None, "", [], {})}


def flattened(data: JsonObject, kind: str) -> JsonObject:
    """With GeoJSON as plain coordinates, seasons as text, and of each contact only name and institute."""
    flat = dict(data)
    flat["id"] = data.get(f"{kind}DbId")
    names = (f"{kind}Name", "name", f"{kind}_name", "defaultDisplayName", "accessionNames", "accessionNumber", "id")
    flat["name"] = next((found[0] for key in names if (found := _texts(flat.get(key)))), None)
    flat["description"] = data.get(f"{kind}Description") or data.get("description") or data.get("objective")
    flat["pui"] = data.get(f"{kind}PUI")
    flat["seasons"] = [_season(season) for season in _each(data.get("seasons"))]
    contacts = [contact for contact in _each(data.get("contacts")) if isinstance(contact, dict) and contact.get("name")]
    flat["contacts"] = [
        {"name": contact["name"], "institute": contact.get("instituteName") or contact.get("institutionName")}
        for contact in contacts
        if "@" not in str(contact["name"])
    ]
    if data.get("latitude") in (None, ""):
        origin = next((each for each in _each(data.get("germplasmOrigin")) if isinstance(each, dict)), data)
        flat |= dict(zip(("longitude", "latitude", "altitude"), _point(origin.get("coordinates")), strict=False))
    return flat


def species_of(data: JsonObject) -> str | None:
    genus = _first_text(data.get("genus") or data.get("germplasmGenus"))
    species = _first_text(data.get("species") or data.get("germplasmSpecies"))
    whole = species if species.startswith(f"{genus} ") else f"{genus} {species}"
    return whole.strip() if genus or " " in species else None


def _mentioned(data: JsonObject, kind: str) -> Iterator[str]:
    # The official example of static files spells one key studyDbIb.
    for key in (f"{kind}DbId", f"{kind}DbIds", f"{kind}DbIb"):
        yield from _texts(data.get(key))
    # In version 2 a variable names its ontology in an ontologyReference.
    for key in (kind, _PLURALS.get(kind, f"{kind}s"), f"{kind}Reference"):
        for embedded in _each(data.get(key)):
            if isinstance(embedded, dict) and (found := identifier(embedded, kind)):
                yield found


def _season(season: Json) -> Json:
    if not isinstance(season, dict):
        return season
    return " ".join(_texts([season.get("season") or season.get("seasonName"), season.get("year")]))


def _point(feature: Json) -> list[str]:
    geometry = feature.get("geometry", feature) if isinstance(feature, dict) else None
    if not isinstance(geometry, dict) or geometry.get("type", "Point") != "Point":
        return []
    return _NUMBER.findall(" ".join(_texts(geometry.get("coordinates"))))


def _each(value: Json) -> list[Json]:
    if value is None:
        return []
    return value if isinstance(value, list) else [value]


def _first_text(value: Json) -> str:
    return next(iter(_texts(value)), "")


def _texts(value: Json) -> list[str]:
    return [tidied(member) for member in _each(value) if isinstance(member, str) and member.strip()]
