"""Where the records of a source or of a shared thing are listed."""

from stook.model.addresses import HUB
from stook.model.terms import named


def listing_path(iri: str) -> str:
    return f"records-of/{iri.removeprefix(HUB)}"


def link_to_listing(iri: str) -> str:
    """As a triple. A thing whose IRI is not the hub's has no list."""
    return f"<{iri}> {named('hydra:collection')} <{HUB}{listing_path(iri)}> .\n" if iri.startswith(HUB) else ""
