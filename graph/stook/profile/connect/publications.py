"""A work's authors and languages, as things that it shares with other works."""

import re

from stook.model.addresses import HUB
from stook.model.predicates import ALTERNATE_NAME, IDENTIFIER, IN_LANGUAGE, NAME, SAME_AS
from stook.model.terms import TYPE, literal, named
from stook.profile.connect.additions import Additions

_AUTHOR = named("schema:author")
_CREATOR = named("dcterms:creator")
_PERSON = named("schema:Person")
_ORCID = re.compile(r"<https?://orcid\.org/((?:[0-9]{4}-){3}[0-9]{3}[0-9X])>")

_LANGUAGE = named("dcterms:language")
_LANGUAGE_CLASS = named("schema:Language")
_LANGUAGE_CODE = re.compile(r"[a-z]{2}")


def add_creators(additions: Additions) -> None:
    """Each record gives the name as it has it. Which of those is the person's name is settled among them all."""
    for author in additions.objects(additions.record, _AUTHOR):
        for link in additions.objects(author, SAME_AS):
            if match := _ORCID.fullmatch(link):
                person = f"<{HUB}people/{match[1]}>"
                additions.add(additions.record, _CREATOR, person)
                additions.share(person, TYPE, _PERSON)
                additions.share(person, IDENTIFIER, literal(match[1]))
                for name in additions.objects(author, NAME):
                    additions.share(person, ALTERNATE_NAME, name)


def add_languages(additions: Additions) -> None:
    for code in additions.texts(additions.record, IN_LANGUAGE):
        if _LANGUAGE_CODE.fullmatch(code):
            language = f"<{HUB}languages/{code}>"
            additions.add(additions.record, _LANGUAGE, language)
            additions.share(language, TYPE, _LANGUAGE_CLASS)
            additions.share(language, IDENTIFIER, literal(code))
