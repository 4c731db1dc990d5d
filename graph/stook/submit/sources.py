"""A source's entry in the ledger: made, changed and removed."""

import shutil
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from stook.errors import UsageError
from stook.folder import Folder
from stook.kept_profiles import kept_profile, profile_of
from stook.ledger import feeds, records, sources, submissions
from stook.ledger.connection import Ledger, now
from stook.ledger.sources import SourceEntry
from stook.ledger.stage import staging
from stook.limits import Limits
from stook.profile import Profile
from stook.publish import cells, publishing
from stook.publish.provenance import forget_provenance
from stook.report import Counts, Report
from stook.submit.recording import recorded
from stook.submit.submission import Submission


def describe_source(ledger: Ledger, name: str, profile: Profile, about: Mapping[str, Any], changed: bool) -> None:
    """`changed` says whether its records have; its date of modification also moves if its description does."""
    version = profile.files.version
    sources.keep_profile(ledger, version, profile.files.to_json())
    held = sources.find(ledger, name) or SourceEntry(name, profile.name, version, now(), now())
    if held.profile != profile.name and kept_profile(ledger, held.profile_version).files.configuration:
        raise UsageError(f"the source {name} is an expedition, and takes files of the profile {held.profile} only")
    if held.profile_version != version and kept_profile(ledger, held.profile_version).facets != profile.facets:
        records.outdate_source(ledger, name)
    lacking = {each: held.lacking.get(each, 0) for each in profile.recommended.values()}
    source = replace(held, profile=profile.name, profile_version=version, lacking=lacking, **about)
    sources.save(ledger, replace(source, modified=now()) if changed or source != held else source)


def remove_source(folder: Folder, name: str, who: str, limits: Limits) -> int:
    """Its records are gone from then on, and harvesters of this hub are told so. Returns how many there were."""
    with folder.writing() as ledger:
        source = sources.get(ledger, name)
        with staging(ledger, name, None) as stage, publishing(folder, ledger):
            removal = Submission((), profile_of(ledger, name), name, limits, action="remove", who=who)
            report = Report("published", Counts(removed=source.records), (), source.profile, name)
            stage.accept(recorded(ledger, removal, report).submission or 0, partial=False)
            # A later source of this name may be someone else's, and must not inherit this one's past.
            for earlier in reversed(submissions.history(ledger, name)[1:]):
                submissions.forget(ledger, earlier.number)
                forget_provenance(ledger, earlier.number)
            cells.forget_source(ledger, name)
            if source.private:
                records.erase(ledger, name)
            sources.remove(ledger, name)
            feeds.remove(ledger, name)
    for leftover in ("spool", "kept"):
        shutil.rmtree(folder.path / "harvests" / f"{name}.{leftover}", ignore_errors=True)
    return source.records
