"""Countries, languages and people, each with its entry in an outside authority."""

import pycountry

from stook.model.predicates import ALTERNATE_NAME, IDENTIFIER, NAME, SAME_AS
from stook.model.terms import literal
from stook.pipeline.publish.things.thing import Thing
from stook.storage.ledger.connection import Ledger

_EU_AUTHORITY = "http://publications.europa.eu/resource/authority"


def describe_country(ledger: Ledger, country: Thing) -> None:
    """Former countries are left out: some of their codes have stood for two states."""
    for code in country.texts(IDENTIFIER):
        if known := pycountry.countries.get(alpha_3=code):
            country.add(SAME_AS, f"<{_EU_AUTHORITY}/country/{known.alpha_3}>")


def describe_language(ledger: Ledger, language: Thing) -> None:
    for code in language.texts(IDENTIFIER):
        if known := pycountry.languages.get(alpha_2=code):
            language.add(NAME, literal(known.name.partition(" (")[0]))
            language.add(SAME_AS, f"<{_EU_AUTHORITY}/language/{known.alpha_3.upper()}>")


def describe_person(ledger: Ledger, person: Thing) -> None:
    """The fullest of the names that records give is the name."""
    for orcid in person.texts(IDENTIFIER):
        person.add(SAME_AS, f"<https://orcid.org/{orcid}>")
    if names := sorted(person.texts(ALTERNATE_NAME)):
        person.add(NAME, literal(max(names, key=lambda name: sum(map(str.isalpha, name)))))
