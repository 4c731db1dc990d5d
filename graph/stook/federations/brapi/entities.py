"""What a BrAPI object is, whom it links to, and its one form across versions 1.1 to 2.x."""

import re
from collections.abc import Iterator

from stook.model.findings import Finding, Level, quoted
from stook.model.values import Json, JsonObject
from stook.profile.normalise.taxa import scientific_name
from stook.profile.normalise.text import no_name, tidied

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
_EMPTY: tuple[Json, ...] = (None, "", [], {})
_CONTACT_KEYS = ("name", "instituteName", "institutionName")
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
            yield from ((own, f"{other}:{found}") for _, found in _mentions(data, other))
        elif kind in LINKS.get(other, ()):
            yield from ((f"{other}:{found}", own) for _, found in _mentions(data, other))


def merged(first: JsonObject, later: JsonObject) -> JsonObject:
    """A list entry with its detail. What the first has stays; the later fills the gaps."""
    return first | {key: value for key, value in later.items() if first.get(key) in _EMPTY}


def embedded_in(data: JsonObject) -> Iterator[tuple[str, JsonObject]]:
    """The entities that an object describes within itself, each with its kind. A bare identifier is only a link."""
    for kind, key in (("location", "location"), ("ontology", "ontologyReference")):
        inner = data.get(key)
        if isinstance(inner, dict) and identifier(inner, kind) and (inner.get("name") or inner.get(f"{kind}Name")):
            yield kind, inner


def flattened(data: JsonObject, kind: str) -> JsonObject:
    """An entity in the profile's fields. Keys that are used up here go, so that those left over can be named."""
    links = set(_link_keys(data, kind))
    flat = {key: value for key, value in data.items() if key not in links}
    flat["id"] = flat.pop(f"{kind}DbId", None)
    flat["pui"] = flat.pop(f"{kind}PUI", None)
    flat["seasons"] = [_season(season) for season in _each(data.get("seasons"))]
    _take_names(flat, kind)
    _take_description(flat, kind)
    _take_contacts(flat)
    _take_point(flat)
    return flat


def _take_names(flat: JsonObject, kind: str) -> None:
    keys = (f"{kind}Name", "name", f"{kind}_name", "defaultDisplayName")
    names = [name for key in keys for name in _texts(flat.pop(key, None))]
    stand_ins = [name for key in ("accessionNames", "accessionNumber", "id") for name in _texts(flat.get(key))]
    flat["name"] = next(iter(names + stand_ins), None)
    flat["otherNames"] = [name for name in names if name != flat["name"]]


def _take_description(flat: JsonObject, kind: str) -> None:
    given = [flat.pop(key, None) for key in (f"{kind}Description", "description")]
    descriptions = [each for each in given if each] or [flat.pop("objective", None)]
    if len(set(_texts(descriptions))) > 1:
        descriptions = [" ".join(_texts(descriptions))]
    flat["description"] = descriptions[0]


def _take_contacts(flat: JsonObject) -> None:
    """Only names and institutes are kept. The other keys stay without their values, to be named as ignored."""
    contacts = [contact for contact in _each(flat.get("contacts")) if isinstance(contact, dict)]
    flat["contacts"] = [
        {"name": contact["name"], "institute": contact.get("instituteName") or contact.get("institutionName")}
        for contact in contacts
        if contact.get("name") and "@" not in str(contact["name"])
    ]
    for contact in contacts:
        flat |= {f"contacts.{key}": True for key, value in contact.items() if value and key not in _CONTACT_KEYS}


def _take_point(flat: JsonObject) -> None:
    """GeoJSON becomes plain coordinates. `places_left_out` tells of those that do not."""
    chosen = _chosen_place(flat)
    if point := _point(chosen.get("coordinates")):
        flat |= dict(zip(("longitude", "latitude", "altitude"), point, strict=False))
    if "coordinateUncertainty" in chosen:
        flat["coordinateUncertainty"] = chosen["coordinateUncertainty"]
    if _shape(flat.get("coordinates")):
        del flat["coordinates"]
    if _origins(flat):
        del flat["germplasmOrigin"]


def places_left_out(data: JsonObject) -> Iterator[Finding]:
    """A message for each place in GeoJSON that is not published."""
    chosen = _chosen_place(data)
    for place in (data, *_origins(data)):
        key, shape = "coordinates" if place is data else "germplasmOrigin", _shape(place.get("coordinates"))
        if shape and shape != "Point":
            message = f"{key} has the shape {quoted(shape)}, which was left out: only a point is published."
            yield Finding(Level.MESSAGE, "bad-format", message, field=key)
        elif shape and place is not data and place is not chosen:
            message = f"{key} has a further point, which was left out: only one is published."
            yield Finding(Level.MESSAGE, "too-many-values", message, field=key)


def _chosen_place(data: JsonObject) -> JsonObject:
    """The first origin with a point, else the entity itself or its first origin; none if it has a plain latitude."""
    if data.get("latitude") not in _EMPTY:
        return {}
    origins = _origins(data)
    with_a_point = (place for place in (*origins, data) if _point(place.get("coordinates")))
    return next(with_a_point, origins[0] if origins else {})


def _origins(data: JsonObject) -> list[JsonObject]:
    return [origin for origin in _each(data.get("germplasmOrigin")) if isinstance(origin, dict)]


def species_of(data: JsonObject) -> str | None:
    genus = no_name(_first_text(data.get("genus") or data.get("germplasmGenus")))
    species = no_name(_first_text(data.get("species") or data.get("germplasmSpecies")))
    return scientific_name(genus, species) if genus or " " in species else None


def _link_keys(data: JsonObject, kind: str) -> Iterator[str]:
    for other in KINDS:
        if other in LINKS.get(kind, ()) or kind in LINKS.get(other, ()):
            yield from (key for key, _ in _mentions(data, other))


def _mentions(data: JsonObject, kind: str) -> Iterator[tuple[str, str]]:
    """The identifiers of one kind in an object, each after the key that holds it."""
    # The official example of static files spells one key studyDbIb.
    for key in (f"{kind}DbId", f"{kind}DbIds", f"{kind}DbIb"):
        yield from ((key, found) for found in _texts(data.get(key)))
    # In version 2 a variable names its ontology in an ontologyReference.
    for key in (kind, _PLURALS.get(kind, f"{kind}s"), f"{kind}Reference"):
        for embedded in _each(data.get(key)):
            if isinstance(embedded, dict) and (found := identifier(embedded, kind)):
                yield key, found


def _season(season: Json) -> Json:
    if not isinstance(season, dict):
        return season
    return " ".join(_texts([season.get("season") or season.get("seasonName"), season.get("year")]))


def _geometry(feature: Json) -> JsonObject:
    geometry = feature.get("geometry", feature) if isinstance(feature, dict) else None
    return geometry if isinstance(geometry, dict) else {}


def _shape(feature: Json) -> str:
    """Its type in GeoJSON, if it has any coordinates."""
    geometry = _geometry(feature)
    return str(geometry.get("type", "Point")) if geometry.get("coordinates") or geometry.get("geometries") else ""


def _point(feature: Json) -> list[str]:
    if _shape(feature) != "Point":
        return []
    return _NUMBER.findall(" ".join(_texts(_geometry(feature).get("coordinates"))))


def _each(value: Json) -> list[Json]:
    if value is None:
        return []
    return value if isinstance(value, list) else [value]


def _first_text(value: Json) -> str:
    return next(iter(_texts(value)), "")


def _texts(value: Json) -> list[str]:
    return [tidied(member) for member in _each(value) if isinstance(member, str) and member.strip()]
