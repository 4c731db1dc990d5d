"""What a person at a terminal is asked before something is lost or made public."""

from collections.abc import Sequence
from pathlib import Path

import stook
from stook.model.errors import NotFoundError
from stook.model.findings import counted
from stook.model.limits import Limits
from stook_api.cli.console import confirm, remark
from stook_api.cli.opening import opened


def confirm_removal(hub: "stook.Hub", source: str, purge: bool) -> None:
    held = next((each for each in hub.sources() if each.name == source), None)
    if purge:
        records = f" with its {counted(held.records, 'record')}" if held else ""
        confirm(f"Erase {source}{records}? That cannot be undone.")
    elif held:
        confirm(f"Remove {source} with its {counted(held.records, 'record')}?")


def confirm_new_expedition(data: Path, project: str, expedition: str) -> None:
    """An upload makes what it names, so a slip in a code would publish records that were meant to be private."""
    codes = _expeditions_of(data, project)
    if codes is None:
        confirm(f"There is no project {project}. Make it, with the expedition {expedition}, for anyone to see?")
    elif expedition not in codes:
        confirm(f"{project} has no expedition {expedition}. Make it, for anyone who sees the project?")


def _expeditions_of(data: Path, project: str) -> list[str] | None:
    """Their codes, or None if there is no such project. Looking makes no hub."""
    with opened(data) as service:
        if not service.exists:
            return None
    try:
        with stook.Hub(data) as hub:
            return [each.code for each in hub.geome.expeditions(project)]
    except NotFoundError:
        return None


def tell_how_to_undo(source: str, purge: bool) -> None:
    days = Limits.from_environment().kept_removal_days
    if days and not purge:
        remark(f"For {counted(days, 'day')}, `stook rollback {source}` brings it back.")


def profile_change(
    data: Path, *, profile: str, source: str | None, files: Sequence[Path] = (), descriptor: Path | None = None
) -> str | None:
    """What to tell if the source has another profile so far. Files and descriptors may name their source."""
    from stook.hub import sources

    with opened(data) as service:
        change = sources.profile_change(service, profile, source=source, files=files, descriptor=descriptor)
    if change is None:
        return None
    return (
        f"{change.source} is a source of the profile {change.before}, with {counted(change.records, 'record')}. "
        f"Records of the profile {change.after} will replace them."
    )
