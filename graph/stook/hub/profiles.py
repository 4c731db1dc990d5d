"""The profiles that a hub offers to providers."""

from stook.federations.geome import projects
from stook.federations.geome.profiles import PROFILE_NAME, configured_files
from stook.hub.service import Service
from stook.profile import Profile, bundled_names, bundled_profile, compile_profile
from stook.profile.guide import field_guides
from stook.storage.kept_profiles import kept_profile
from stook.storage.ledger import sources

__all__ = ["Profile", "bundled_names", "field_guides", "named", "offered", "template"]


def offered(service: Service) -> list[Profile]:
    """The bundled profiles, and those of the hub's public sources."""
    with service.folder.viewing() as view:
        names = {*bundled_names(), *(source.profile for source in sources.all_sources(view))}
    return [named(service, name) for name in sorted(names)]


def named(service: Service, name: str) -> Profile:
    """A bundled profile, or that of a public source. The name comes from outside, so it is never taken for a path."""
    with service.folder.viewing() as view:
        if name == PROFILE_NAME:
            return compile_profile(configured_files(projects.network_of(view)))
        using = [source for source in sources.all_sources(view) if source.profile == name]
        if name in bundled_names() or not using:
            return bundled_profile(name)
        return kept_profile(view, max(using, key=lambda source: source.modified).profile_version)


def template(profile: Profile) -> bytes:
    """An xlsx file for a provider to fill in."""
    # Imported late, so that a job's process does not load XlsxWriter.
    from stook.output.template import template as xlsx_template

    return xlsx_template(profile)
