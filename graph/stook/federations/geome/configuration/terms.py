"""The classes and properties under which a configuration's entities and attributes are published."""

from functools import cache

from stook.federations.geome.configuration.model import Attribute, Entity
from stook.model import bundled
from stook.model.namespaces import expand, local_name
from stook.model.terms import is_iri

_DWC = expand("dwc:")
_BY_TYPE = {"Photo": "ImageObject", "Fasta": "BioChemEntity", "Fastq": "CreativeWork"}
_BY_CONCEPT = {"Event": "Event", "MaterialSample": "BioChemEntity"}


def own_class(entity: Entity) -> str:
    """What its shapes target. Its concept cannot serve, as samples and tissues have the same."""
    return f"urn:geome:entity:{entity.concept_alias}"


def classes(entity: Entity) -> list[str]:
    concept = local_name(entity.concept_uri)
    general = _BY_TYPE.get(entity.type) or _BY_CONCEPT.get(concept, "Thing")
    is_class = entity.concept_uri.startswith("http") and concept[:1].isupper() and _is_constant(entity.concept_uri)
    concepts = [entity.concept_uri] if is_class else []
    return [expand(f"schema:{general}"), *concepts, own_class(entity)]


def properties(entity: Entity) -> dict[str, str]:
    """For each column, the Darwin Core term that defines it alone; or else a name made from its `uri`."""
    defined = [_darwin_core().get(attribute.defined_by.lower()) for attribute in entity.attributes]
    return {
        attribute.column: term if term and defined.count(term) == 1 else _own(attribute)
        for attribute, term in zip(entity.attributes, defined, strict=True)
    }


def _own(attribute: Attribute) -> str:
    return f"urn:geome:attribute:{attribute.uri}"


def _is_constant(iri: str) -> bool:
    return is_iri(iri) and "$(" not in iri and "~" not in iri


@cache
def _darwin_core() -> dict[str, str]:
    lines = (bundled.MAPPINGS / "geome/darwin-core.txt").read_text().splitlines()
    return {(_DWC + name).lower(): _DWC + name for line in lines if line[:1] != "#" for name in line.split()}
