"""The profiles that a hub's sources were submitted under, from the copies in its ledger."""

from stook.ledger import sources
from stook.ledger.connection import Ledger, setting
from stook.network import Written
from stook.profile import Profile, ProfileFiles, bundled_names, bundled_profile, compile_profile, load_profile
from stook.profile.files import configured_files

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


def profile_names(ledger: Ledger) -> list[str]:
    """The bundled profiles, and those of the hub's sources."""
    return sorted({*bundled_names(), *(source.profile for source in sources.public_sources(ledger))})


def named_profile(ledger: Ledger, name: str) -> Profile:
    """For a name that comes from outside, and so is never taken for a path."""
    if (network := setting(ledger, "network")) and name in bundled_names() and load_profile(name).files.configuration:
        return compile_profile(configured_files(Written("the hub's network", network)))
    own = (
        source for source in sources.public_sources(ledger) if source.profile == name and name not in bundled_names()
    )
    latest = max(own, key=lambda source: source.modified, default=None)
    return kept_profile(ledger, latest.profile_version) if latest else bundled_profile(name)
