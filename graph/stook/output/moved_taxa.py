"""Where the IRI of a taxon that is no longer published leads."""

from urllib.parse import quote

from stook.model import terms
from stook.model.addresses import HUB
from stook.model.terms import named
from stook.profile.normalise.taxa import former
from stook.storage.ledger import statements, subjects
from stook.storage.ledger.views import View

_TAXA = f"{HUB}taxa/"
_MOST_SUCCESSORS = 20


def successors(ledger: View, slug: str) -> list[str]:
    """The paths of the published taxa that the first release would have given this slug, or put under it."""
    return [iri.removeprefix(HUB) for iri in _corrected(ledger, slug) or _whole_names(ledger, slug)]


def _corrected(ledger: View, slug: str) -> list[str]:
    published = [_iri(each) for each in former.corrected_slugs(slug) if statements.about(ledger, _iri(each))]
    if published:
        return published[:1]
    unsigned = former.without_joined_sign(slug)
    if not unsigned or not statements.about(ledger, _iri(unsigned)):
        return []
    genus = unsigned.partition("_")[0]
    return [_iri(unsigned)] if named("schema:alternateName") in statements.about(ledger, _iri(genus)) else []


def _whole_names(ledger: View, slug: str) -> list[str]:
    """The names that start with these words and are kept whole, such as a virus's."""
    if not former.may_be_start_of_name(slug):
        return []
    found = []
    for start in dict.fromkeys((slug, slug.upper())):
        for iri in subjects.starting_with(ledger, _iri(f"{start}_"), _MOST_SUCCESSORS):
            about = statements.about(ledger, iri)
            if named("schema:parentTaxon") not in about and terms.literal("hybrid") not in about:
                found.append(iri)
    return found


def _iri(slug: str) -> str:
    return _TAXA + quote(slug, safe="")
