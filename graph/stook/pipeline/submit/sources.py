"""A source's entry in the ledger: made and changed."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from stook.model.values import Json
from stook.pipeline.publish.contacts import parse_contact, require_homepage
from stook.pipeline.publish.erasing import clear_name
from stook.pipeline.publish.hooks import ledger_hooks
from stook.profile import Profile
from stook.profile.normalise.text import tidied
from stook.storage.kept_profiles import kept_profile
from stook.storage.ledger import records, sources, submissions
from stook.storage.ledger.connection import Ledger, now
from stook.storage.ledger.sources import SourceEntry


def catalog_details(contact: str | None, keywords: Sequence[str] | None, homepage: str | None) -> dict[str, str]:
    """Those that are given, checked and as the entry holds them. An empty one takes the earlier one away."""
    details = {name: tidied(text) for name, text in (("contact", contact), ("homepage", homepage)) if text is not None}
    if details.get("contact"):
        parse_contact(details["contact"])
    if details.get("homepage"):
        require_homepage(details["homepage"])
    if keywords is not None:
        listed = [keywords] if isinstance(keywords, str) else keywords
        tidy = (" ".join(tidied(each).split()) for each in listed)
        details["keywords"] = "\n".join(dict.fromkeys(filter(None, tidy)))
    return details


def describe_source(ledger: Ledger, name: str, profile: Profile, about: Mapping[str, Json], changed: bool) -> None:
    """`changed` says whether its records have; its date of modification also moves if its description does."""
    version = profile.files.version
    sources.keep_profile(ledger, version, profile.files.to_json())
    held = sources.find(ledger, name)
    if held is None:
        clear_name(ledger, name)
        held = SourceEntry(name, profile.name, version, now(), now())
    if held.profile != profile.name:
        for hooks in ledger_hooks():
            hooks.profile_changing(ledger, name)
    if held.profile_version != version and kept_profile(ledger, held.profile_version).facets != profile.facets:
        records.outdate_source(ledger, name)
    lacking = {each: held.lacking.get(each, 0) for each in profile.recommended.values()}
    source = replace(held, profile=profile.name, profile_version=version, lacking=lacking, **about)
    sources.save(ledger, replace(source, modified=now()) if changed or source != held else source)
    # OAI-PMH gives these two as part of each record.
    if held.records and (source.licence, source.provider) != (held.licence, held.provider):
        submissions.redate_records(ledger, source)
