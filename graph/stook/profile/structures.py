"""What each field of a record can hold, so that a mapping's references can be checked before there is a record."""

from collections.abc import Mapping

from stook.profile.spec import DeriveSpec, Spec

Structure = Mapping[str, "Structure"] | None
"""The keys of an object, each with its own structure. Text has no keys, and None is what only the data can tell."""

_TEXT: Structure = {}


def _of_texts(*keys: str) -> dict[str, Structure]:
    return dict.fromkeys(keys, _TEXT)


_DATE = _of_texts("value", "type", "year")
_TAXA: Structure = {"named": _TEXT, "all": None}
_AGENT = ("kind", "name", "given", "givenName", "familyName", "affiliation", "orcid", "otherNames")
_GIVING_TEXT = ("concept", "digest", "epithet", "every", "joined", "matches", "prose", "scientific_name", "work_key")
_GIVEN_BY: dict[str, Structure] = {
    **dict.fromkeys(_GIVING_TEXT, _TEXT),
    **dict.fromkeys(("taxa", "parts_taxa", "sample_taxa"), _TAXA),
    **dict.fromkeys(("tagged", "keywords"), _of_texts("text", "lang")),
    "agents": dict.fromkeys(_AGENT, _TEXT),
    "content_types": {"concepts": None, "given": _TEXT},
    "links": _of_texts("pages", "pdfs", "rest", "others"),
    "country": _of_texts("code", "name"),
    "dated": _DATE,
    "identifiers": _of_texts("doi", "handle", "isbn", "issn", "links"),
    "languages": _of_texts("codes", "given"),
    "ontology_terms": _of_texts("code", "name"),
    "point": _of_texts("latitude", "longitude"),
    "publication_date": _DATE | _of_texts("given"),
    "typed": _of_texts("text", "datatype"),
}
_PASSING_ON = ("first", "first_latitude", "first_longitude", "preferred")
_TAKING_TEXT = ("country", "dated", "epithet", "parts_taxa", "point", "sample_taxa", "scientific_name", "taxa", "typed")


def structures(spec: Spec) -> dict[str, Structure]:
    found: dict[str, Structure] = dict.fromkeys(spec.absent)
    only_tables = spec.formats == ["table"] and not spec.protocol
    used_as_text = {name for derived in spec.derive.values() if derived.use in _TAKING_TEXT for name in derived.inputs}
    used_as_text.update(spec.key)
    for name, field in spec.fields.items():
        found[name] = _TEXT if (only_tables or name in used_as_text) and not field.nested else None
    for name, derived in spec.derive.items():
        found[name] = _derived(derived, found)
    return found


def _derived(derived: DeriveSpec, earlier: Mapping[str, Structure]) -> Structure:
    if derived.use not in _PASSING_ON:
        return _GIVEN_BY.get(derived.use)
    first, *others = (earlier[name] for name in derived.inputs)
    return first if all(other == first for other in others) else None
