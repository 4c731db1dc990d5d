"""Who holds an accession or a sample, and what identifies it across sources."""

import re

from stook.model.addresses import HUB
from stook.model.documents import SAME_MATERIAL
from stook.model.predicates import CATALOG_NUMBER, IDENTIFIER, NAME, SAME_AS, TAXONOMIC_RANGE
from stook.model.terms import TYPE, iri_of, literal, named
from stook.profile.connect.additions import Additions
from stook.profile.normalise.text import fold
from stook.profile.normalise.works.identifiers import identifiers

_MATERIAL = frozenset(map(named, ("schema:BioChemEntity", "dwc:MaterialSample", "dwc:Occurrence")))
_OWN_IDENTIFIERS = (IDENTIFIER, named("germplasm:germplasmID"), named("dwc:occurrenceID"))
_INSTITUTE_CODE = named("dwc:institutionCode")
_GENUS = named("dwc:genus")
_MAINTAINER = named("schema:maintainer")
_HELD_BY = named("stook:heldBy")
_ORGANIZATION = named("schema:Organization")

_FAO_CODE = re.compile(r"[A-Z]{3}[0-9]{3,4}")
_UNKNOWN = {
    "unk000",
    "unknown",
    "na",
    "n/a",
    "none",
    "null",
    "-",
    "?",
    "0",
    "s.n.",
    "s.n",
    "sn",
    "s/n",
    "n.d.",
    "nd",
    "tbd",
}
# "PI 1234" is "PI1234", whereas "1 23" is not "12 3".
_SPACE_AFTER_LETTERS = re.compile(r"(?<=[a-z]) (?=[0-9])")
_DOI_RESOLVER = "https://doi.org/"


def add_holder(additions: Additions) -> None:
    """Only FAO's codes name one institute everywhere; a museum's acronym may be another's too."""
    record = additions.record
    holders = [node for node in additions.objects(record, _MAINTAINER) if node in additions.graph]
    names = [name for holder in holders for name in additions.texts(holder, NAME)]
    given = additions.texts(record, _INSTITUTE_CODE) or names
    if len(given) != 1 or not _FAO_CODE.fullmatch(code := given[0].upper()) or fold(code) in _UNKNOWN:
        return
    institute = f"<{HUB}institutes/{code}>"
    additions.add(record, _HELD_BY, institute)
    additions.share(institute, TYPE, _ORGANIZATION)
    additions.share(institute, IDENTIFIER, literal(code))


def add_identity(additions: Additions) -> None:
    record = additions.record
    if _MATERIAL.isdisjoint(additions.objects(record, TYPE)):
        return
    given = [text for predicate in _OWN_IDENTIFIERS for text in additions.texts(record, predicate) if "10." in text]
    for link in identifiers(given).get("links", ()):
        if link.startswith(_DOI_RESOLVER):
            additions.add(record, SAME_AS, f"<{link}>")
            additions.marks.append(SAME_MATERIAL + link.removeprefix(_DOI_RESOLVER))
    institutes = additions.texts(record, _INSTITUTE_CODE)
    # An acronym may be that of several institutes, so then the species must agree too.
    is_fao_code = all(_FAO_CODE.fullmatch(code.upper()) for code in institutes)
    parts = [institutes, additions.texts(record, CATALOG_NUMBER), _taxon(additions, words=1 if is_fao_code else 2)]
    if all(len(values) == 1 for values in parts):
        institute, number, genus = (fold(values[0]) for values in parts)
        if _UNKNOWN.isdisjoint((institute, number, genus)):
            additions.marks.append(f"{SAME_MATERIAL}{institute}\t{_SPACE_AFTER_LETTERS.sub('', number)}\t{genus}")


def _taxon(additions: Additions, words: int) -> list[str]:
    """The first words of its taxon's address, which has no hybrid sign; or else the genus as it was given."""
    slugs = [iri_of(taxon).rpartition("/")[2] for taxon in additions.objects(additions.record, TAXONOMIC_RANGE)]
    names = {" ".join(slug.split("_")[:words]) for slug in slugs}
    return sorted(names) or additions.texts(additions.record, _GENUS)
