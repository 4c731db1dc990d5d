"""A configuration as a `profile.yml` and a YARRRML mapping. A record holds its cells as given, by column."""

import zlib

import yaml

from stook.federations.geome.configuration import terms
from stook.federations.geome.configuration.model import (
    BCID,
    ENTITY,
    KEY,
    LOCAL,
    PARENT,
    PARENT_KEY,
    Attribute,
    Configuration,
    Entity,
)
from stook.model.values import Json, JsonObject
from stook.profile.normalise.typed import TEMPORAL

_NUMERIC_RULES = ("NumericRange", "MinMaxNumber")
_TAXON = ("genus", "specificEpithet", "infraspecificEpithet")
_NO_COLUMN = "_absent"
"""A field that is always empty. A deriver is given it in place of a column that the configuration lacks."""
_POINT = ("decimalLatitude", "decimalLongitude")


def typed_field(alias: str, column: str) -> str:
    """The derived field that holds a cell as it is published."""
    return f"{alias}/{column}"


def published_type(entity: Entity, attribute: Attribute) -> str:
    """Text that a rule compares as a number is published as one."""
    compared = any(rule.name in _NUMERIC_RULES and attribute.column in rule.named for rule in entity.rules)
    return "FLOAT" if compared and attribute.data_type == "STRING" else attribute.data_type


def spec_text(configuration: Configuration) -> str:
    attributes = [attribute for entity in configuration.parents_first[::-1] for attribute in entity.attributes]
    fields: JsonObject = {each.column: {"description": each.definition or each.column} for each in attributes}
    derive = {
        typed_field(entity.concept_alias, attribute.column): {"use": "typed", "from": [attribute.column], "with": how}
        for entity in configuration.entities
        for attribute in entity.attributes
        if (how := _conversion(entity, attribute, configuration))
    }

    def given(*columns: str) -> list[str]:
        return [column if column in fields else _NO_COLUMN for column in columns]

    derive |= {
        "taxa": {"use": "sample_taxa", "from": given("scientificName", *_TAXON, "species")},
        "siteCountry": {"use": "country", "from": given("country")},
        "point": {"use": "point", "from": given(*_POINT)},
    }
    year = {
        f"<{terms.properties(each)['yearCollected']}>"
        for each in configuration.entities
        if "yearCollected" in each.columns
    }
    return _yaml(
        {
            "name": "geome",
            "title": "GEOME",
            "description": "An expedition's events, samples, tissues, photos and sequences.",
            "formats": ["table"],
            "headers": "exact",
            "warnings": "keep",
            "sheets": {name: _columns(entities) for name, entities in configuration.sheets().items()},
            "fields": {name: {} for name in (_NO_COLUMN, ENTITY, LOCAL, PARENT, KEY, PARENT_KEY, BCID)} | fields,
            "derive": derive,
            "absent": ["originCountry"],
            "key": [KEY],
            "facets": {
                "federation": "stook:federation",
                "type": "schema:additionalType",
                "taxon": "schema:taxonomicRange/schema:name",
                "country": "schema:location/schema:addressCountry/schema:name",
            }
            | ({"year": min(year)} if year else {}),
        }
    )


def mapping_text(configuration: Configuration) -> str:
    site = "$(_record)#site"
    mappings = {entity.concept_alias: _entity_map(entity, configuration) for entity in configuration.entities}
    mappings["the-site"] = _map(
        "$[?(@.siteCountry || @.point)]",
        site,
        [
            ["a", "schema:Place"],
            ["schema:addressCountry", "$(_hub)countries/$(siteCountry.code)~iri"],
            {"p": "schema:geo", "o": {"mapping": "the-point"}},
        ],
    )
    mappings["the-point"] = _map(
        "$[*].point",
        f"{site}-point",
        [
            ["a", "schema:GeoCoordinates"],
            *([f"schema:{name}", f"$({name})", "xsd:decimal"] for name in ("latitude", "longitude")),
        ],
    )
    iris = (iri for each in configuration.entities for iri in (terms.own_class(each), *terms.properties(each).values()))
    own = {_prefixed(iri).partition(":")[0]: iri[: iri.rindex(":") + 1] for iri in iris if iri.startswith("urn:")}
    prefixes = {"schema": "http://schema.org/", "prov": "http://www.w3.org/ns/prov#"}
    return _yaml({"prefixes": prefixes | {"stook": "https://w3id.org/stook/terms/"} | own, "mappings": mappings})


def _entity_map(entity: Entity, configuration: Configuration) -> JsonObject:
    alias, cells = entity.concept_alias, list[Json]()
    for column, iri in terms.properties(entity).items():
        predicate, field = _prefixed(iri), typed_field(alias, column)
        is_converted = _conversion(entity, entity.columns[column], configuration)
        cells.append(
            [predicate, f"$({field}.text)", f"$({field}.datatype)"] if is_converted else [predicate, f"$({column})"]
        )
    if entity.parent_entity:
        cells.append(["prov:wasDerivedFrom", f"$(_documents)$({PARENT_KEY})~iri"])
    return _map(
        f"$[?(@.{ENTITY} == '{alias}')]",
        "$(_record)",
        [
            *(["a", _prefixed(each)] for each in terms.classes(entity)),
            ["schema:name", f"{alias} $({LOCAL})"],
            *(["schema:identifier", f"$({name})"] for name in (LOCAL, BCID)),
            ["schema:additionalType", alias],
            ["schema:isPartOf", "$(_source)~iri"],
            ["stook:federation", "stook:federation/geome~iri"],
            {"p": "schema:location", "o": {"mapping": "the-site"}},
            *cells,
        ],
    )


def _prefixed(iri: str) -> str:
    """YARRRML's reference parser cuts a URN off at its second colon, unless that is part of a prefix."""
    namespace, _, local = iri.rpartition(":")
    return f"n{zlib.crc32(namespace.encode()):x}:{local}" if iri.startswith("urn:") else iri


def _map(iterator: str, subject: str, pairs: list[Json]) -> JsonObject:
    return {"sources": [["records.json~jsonpath", iterator]], "s": subject, "po": pairs}


def _conversion(entity: Entity, attribute: Attribute, configuration: Configuration) -> JsonObject:
    """The options of the `typed` deriver; none, for a cell that is published as it is."""
    if (kind := published_type(entity, attribute)) != "STRING":
        return {"type": kind} | ({"formats": attribute.data_format} if kind in TEMPORAL else {})
    rules = [rule for rule in entity.rules if rule.column == attribute.column and rule.name != "UniqueValue"]
    lists = [configuration.value_lists[rule.list_name] for rule in rules if rule.list_name]
    if len(lists) == 1 and lists[0].case_insensitive:
        return {"spellings": {value.lower(): value for value in lists[0].values}}
    return {"separator": attribute.delimited_by} if attribute.delimited_by and not rules else {}


def _columns(entities: list[Entity]) -> list[str]:
    hashed = {entity.unique_key for entity in entities if entity.hashed}
    offered = (each.column for entity in entities for each in entity.attributes if not each.internal)
    return [column for column in dict.fromkeys(offered) if column not in hashed]


def _yaml(document: JsonObject) -> str:
    dumper = getattr(yaml, "CSafeDumper", yaml.SafeDumper)
    return yaml.dump(document, Dumper=dumper, sort_keys=False, default_flow_style=None, width=120)
