"""The identifiers that providers and lists give to taxa, as IRIs."""

import re
from typing import NamedTuple

from stook.model.terms import is_iri
from stook.model.values import FieldValue
from stook.profile.normalise.values import members, texts


class Authority(NamedTuple):
    name: str
    prefix: str
    """With an identifier, this makes a taxon's IRI."""
    identifier: str
    """The pattern of its identifiers."""
    spellings: str
    """The pattern of all that people write before one."""

    def iri(self, identifier: str) -> str | None:
        return self.prefix + identifier if re.fullmatch(self.identifier, identifier) else None


_NUMBER = r"[1-9][0-9]{0,9}"
NCBI = Authority(
    "NCBI",
    "http://purl.obolibrary.org/obo/NCBITaxon_",
    _NUMBER,
    r"ncbi[ _-]?(?:taxonomy|taxon|taxid)?[:_ ] ?(?:txid)?|txid|https?://(?:"
    r"purl\.obolibrary\.org/obo/NCBITaxon_|purl\.bioontology\.org/ontology/NCBITAXON/|purl\.uniprot\.org/taxonomy/"
    r"|identifiers\.org/(?:taxonomy|NCBITaxon)[:/]"
    r"|www\.ncbi\.nlm\.nih\.gov/(?:taxonomy/|datasets/taxonomy/|Taxonomy/Browser/wwwtax\.cgi\?(?:mode=Info&)?id=))",
)
GBIF = Authority("GBIF", "https://www.gbif.org/species/", _NUMBER, r"gbif: ?|https?://(?:www\.)?gbif\.org/species/")
CATALOGUE_OF_LIFE = Authority(
    "Catalogue of Life",
    "https://www.catalogueoflife.org/data/taxon/",
    r"[2-9A-Z]{1,6}",
    r"col: ?|https?://(?:www\.)?catalogueoflife\.org/data/taxon/",
)
AUTHORITIES = {each.name: each for each in (NCBI, GBIF, CATALOGUE_OF_LIFE)}
_PATTERNS = {each: re.compile(rf"(?i:{each.spellings})({each.identifier})/?") for each in AUTHORITIES.values()}
_IRI_STARTS = ("http://", "https://", "urn:lsid:")


def taxon_iri(identifier: str) -> str | None:
    """A bare number has none, since nothing says whose it is."""
    for authority, pattern in _PATTERNS.items():
        if match := pattern.fullmatch(identifier):
            return authority.prefix + match[1]
    return identifier if identifier.startswith(_IRI_STARTS) and is_iri(identifier) else None


def issuer_of(iri: str) -> str:
    """What the IRIs of one authority have in common. All that are of no known one count as one."""
    return next((each.prefix for each in AUTHORITIES.values() if iri.startswith(each.prefix)), "")


def taxon_ids(*fields: FieldValue) -> list[str] | None:
    """Objects with a `sourceName` and a `taxonId`, each as one text: an IRI if it has one, or else `source:id`."""
    found = []
    for member in members(*fields):
        given = member if isinstance(member, dict) else {"taxonId": member}
        for identifier in texts(given.get("taxonId")):
            whole = ":".join([*texts(given.get("sourceName"))[:1], identifier])
            found.append(taxon_iri(identifier) or taxon_iri(whole) or whole)
    return list(dict.fromkeys(found)) or None
