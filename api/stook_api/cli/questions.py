"""What a person at a terminal is asked before something is lost."""

from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

import stook
from stook.findings import counted
from stook.limits import Limits
from stook_api.cli.console import confirm, remark


def confirm_removal(hub: "stook.Hub", source: str, purge: bool) -> None:
    held = next((each for each in hub.sources() if each.name == source), None)
    if purge:
        records = f" with its {counted(held.records, 'record')}" if held else ""
        confirm(f"Erase {source}{records}? That cannot be undone.")
    elif held:
        confirm(f"Remove {source} with its {counted(held.records, 'record')}?")


def tell_how_to_undo(source: str, purge: bool) -> None:
    days = Limits.from_environment().kept_removal_days
    if days and not purge:
        remark(f"For {counted(days, 'day')}, `stook rollback {source}` brings it back.")


def profile_change(
    data: Path, *, profile: str, source: str | None, files: Sequence[Path] = (), descriptor: Path | None = None
) -> str | None:
    """What to tell if the source has another profile so far. Files and descriptors may name their source."""
    from stook.harvest.descriptors import read_descriptor
    from stook.ledger import sources
    from stook.profile import load_profile
    from stook.service import Service
    from stook.submit.scope import scoped
    from stook.submit.submission import UNNAMED, Submission, inputs

    with closing(Service(data)) as service:
        if not service.exists:
            return None
        loaded, name = load_profile(profile), source or (descriptor and read_descriptor(descriptor).identifier)
        with service.folder.reading() as ledger:
            if files and not name:
                name = scoped(
                    Submission(inputs(files, service.limits, None), loaded, UNNAMED, service.limits), ledger
                ).source
            held = sources.find(ledger, name or UNNAMED)
    if held is None or held.profile == loaded.name:
        return None
    return (
        f"{held.name} is a source of the profile {held.profile}, with {counted(held.records, 'record')}. "
        f"Records of the profile {loaded.name} will replace them."
    )
