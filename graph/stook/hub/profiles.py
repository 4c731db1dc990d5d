"""The profiles that a hub offers to providers, and the drafting and trying of new ones."""

from pathlib import Path
from typing import TYPE_CHECKING

from stook.federations.geome import projects
from stook.federations.geome.profiles import PROFILE_NAME, configured_files, is_geome
from stook.hub.service import Service
from stook.model.addresses import DEFAULT_BASE_URL
from stook.model.errors import ConflictError, UsageError
from stook.output.trials import as_json as trial_as_json
from stook.output.trials import as_text as trial_as_text
from stook.pipeline.submit.submission import inputs
from stook.pipeline.submit.trial import Trial, trial
from stook.profile import Profile, bundled_names, bundled_profile, compile_profile, load_profile
from stook.profile.guide import field_guides
from stook.storage.kept_profiles import kept_profile
from stook.storage.ledger import sources

if TYPE_CHECKING:
    from stook.profile.draft import Draft

__all__ = [
    "Profile",
    "bundled_names",
    "field_guides",
    "named",
    "offered",
    "template",
    "trial_as_json",
    "trial_as_text",
    "try_record",
    "write_draft",
]


def offered(service: Service) -> list[Profile]:
    """The bundled profiles, and those of the hub's public sources."""
    if not service.exists:
        return [bundled_profile(name) for name in bundled_names()]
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


def write_draft(service: Service, folder: Path, file: Path, encoding: str | None = None) -> "Draft":
    """Drafts a profile from a provider's file. Nothing in the folder is written over."""
    from stook.profile.draft import draft

    drafted = draft(inputs(file, service.limits, encoding)[0], folder.resolve().name)
    if taken := [name for name in drafted.files if (folder / name).exists()]:
        raise ConflictError(f"{folder / taken[0]} exists; choose another folder")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for name, text in drafted.files.items():
            (folder / name).write_text(text, encoding="utf-8")
    except OSError as error:
        raise UsageError(f"cannot write {error.filename or folder}: {error.strerror}") from None
    return drafted


def try_record(service: Service, profile: str, file: Path, *, number: int = 1, encoding: str | None = None) -> Trial:
    loaded = load_profile(profile)
    if is_geome(loaded):
        raise UsageError(
            "a GEOME row makes several records, so it cannot be tried alone", on_command_line="use stook validate"
        )
    base = service.base_url if service.exists else DEFAULT_BASE_URL
    return trial(inputs(file, service.limits, encoding)[0], loaded, number, base)
