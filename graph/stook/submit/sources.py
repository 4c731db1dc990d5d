"""A source's entry in the ledger: made, changed and removed."""

import shutil
from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import Any

from stook.folder import Folder
from stook.ledger import feeds, sources, submissions
from stook.ledger.connection import Ledger, now
from stook.ledger.sources import SourceEntry
from stook.ledger.stage import staging
from stook.profile import Profile
from stook.publish import publishing
from stook.report import Counts


def describe_source(ledger: Ledger, name: str, profile: Profile, about: Mapping[str, Any], changed: bool) -> None:
    """`changed` says whether its records have; its date of modification also moves if its description does."""
    version = profile.files.version
    sources.keep_profile(ledger, version, profile.files.to_json())
    held = sources.find(ledger, name) or SourceEntry(name, profile.name, version, now(), now())
    lacking = {each: held.lacking.get(each, 0) for each in profile.recommended.values()}
    source = replace(held, profile=profile.name, profile_version=version, lacking=lacking, **about)
    sources.save(ledger, replace(source, modified=now()) if changed or source != held else source)


def remove_source(folder: Folder, name: str) -> int:
    """Its records are gone from then on, and harvesters of this hub are told so. Returns how many there were."""
    with folder.writing() as ledger:
        source = sources.get(ledger, name)
        with staging(ledger, name, None) as stage, publishing(folder, ledger):
            counts = asdict(Counts(removed=source.records))
            number = submissions.add(ledger, name, "published", (source.profile, source.profile_version), counts, ())
            stage.accept(number, partial=False)
            sources.remove(ledger, name)
            feeds.remove(ledger, name)
    for leftover in ("spool", "kept"):
        shutil.rmtree(folder.path / "harvests" / f"{name}.{leftover}", ignore_errors=True)
    return source.records
