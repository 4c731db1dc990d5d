"""The profiles that a hub's sources were submitted under, from the copies in its ledger."""

from stook.profile import Profile, ProfileFiles, bundled_names, compile_profile, load_profile
from stook.storage.ledger import sources
from stook.storage.ledger.connection import Ledger

_compiled: dict[str, Profile] = {}


def kept_profile(ledger: Ledger, version: str) -> Profile:
    """A version is a hash of the profile's text, so it means the same in every hub."""
    if version not in _compiled:
        _compiled[version] = compile_profile(ProfileFiles.from_json(sources.profile_files(ledger, version)))
    return _compiled[version]


def profile_of(ledger: Ledger, source: str) -> Profile:
    return kept_profile(ledger, sources.get(ledger, source).profile_version)


def current_profile(ledger: Ledger, source: str) -> Profile:
    """The profile for a source's next harvest: a bundled one as it is today, any other as it was last given."""
    kept = profile_of(ledger, source)
    return load_profile(kept.name) if kept.files.is_bundled and kept.name in bundled_names() else kept
