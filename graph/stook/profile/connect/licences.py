"""One IRI for each Creative Commons licence, however a provider spells its address."""

from stook.model.terms import iri_of, literal, named
from stook.profile.connect.additions import Additions
from stook.profile.normalise.works import creative_commons

_LICENCES = (named("schema:license"), named("dcterms:license"))
_ORIGINAL = named("triple:originalLicense")


def canonical_licence(address: str) -> str:
    licence = creative_commons.from_link(address)
    return licence.address if licence and licence.address else address


def correct_licences(additions: Additions) -> None:
    record = additions.record
    for predicate in _LICENCES:
        addresses = [iri_of(term) for term in additions.objects(record, predicate) if term.startswith("<")]
        for address in addresses:
            if (canonical := canonical_licence(address)) != address:
                additions.withdraw(record, predicate, f"<{address}>")
                additions.add(record, predicate, f"<{canonical}>")
                additions.add(record, _ORIGINAL, literal(address))
