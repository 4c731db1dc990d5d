"""What a source says of itself, as its provider edits it at the desk."""

from collections.abc import Mapping
from dataclasses import dataclass

from stook.federations.geome import projects
from stook.hub.service import Service
from stook.model.errors import UsageError
from stook.pipeline.publish import publishing
from stook.pipeline.submit.sources import catalog_details, describe_source
from stook.profile.normalise.text import tidied
from stook.storage.kept_profiles import kept_profile
from stook.storage.ledger import sources
from stook.storage.ledger.connection import Ledger

LONGEST = {
    "title": 300,
    "description": 10_000,
    "provider": 300,
    "licence": 500,
    "contact": 500,
    "keywords": 3000,
    "homepage": 2000,
}
"""The texts of a description, each with its most characters."""

_SET_BY_AN_EXPEDITION = ("title", "provider")


@dataclass(frozen=True)
class SourceDescription:
    texts: dict[str, str]
    """Keywords stand one to a line."""
    keep_last_good: bool
    is_expedition: bool
    """Its title and its provider are then those of the expedition and its project."""


def description_of(service: Service, source: str) -> SourceDescription:
    with service.folder.reading() as ledger:
        return _held(ledger, source)


def describe(service: Service, source: str, texts: Mapping[str, str], keep_last_good: bool | None) -> None:
    """What is not given stays, and an empty text takes the earlier one away. No record is judged again."""
    folder = service.folder
    with folder.reading() as ledger:
        about = _changes(_held(ledger, source), texts, keep_last_good)
    if not about:
        return
    with folder.writing() as ledger, publishing(folder, ledger):
        profile = kept_profile(ledger, sources.get(ledger, source).profile_version)
        describe_source(ledger, source, profile, about, changed=False)


def _held(ledger: Ledger, source: str) -> SourceDescription:
    entry = sources.get(ledger, source)
    texts = {name: getattr(entry, name) or "" for name in LONGEST}
    return SourceDescription(texts, entry.keep_last_good, projects.of_source(ledger, source) is not None)


def _changes(
    held: SourceDescription, texts: Mapping[str, str], keep_last_good: bool | None
) -> dict[str, str | bool | None]:
    tidy = {name: tidied(texts[name]) for name in LONGEST if name in texts}
    changed = {name: text for name, text in tidy.items() if text != held.texts[name]}
    for name, text in changed.items():
        if len(text) > LONGEST[name]:
            raise UsageError(f"the {name} can have at most {LONGEST[name]:,} characters")
        if held.is_expedition and name in _SET_BY_AN_EXPEDITION:
            raise UsageError(f"an expedition's {name} is changed in its project")
    keywords = changed["keywords"].split("\n") if "keywords" in changed else None
    changed |= catalog_details(changed.get("contact"), keywords, changed.get("homepage"))
    about: dict[str, str | bool | None] = {name: text or None for name, text in changed.items()}
    if keep_last_good not in (None, held.keep_last_good):
        if held.is_expedition:
            raise UsageError("an expedition has no choice of keeping the last good version of a record")
        about["keep_last_good"] = keep_last_good
    return about
