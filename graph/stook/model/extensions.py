"""The seam through which federations and other packages add to the engine.

Each kind of extension is a group of entry points, such as `stook.readers`. docs/extending.md says what each must be.
"""

from functools import cache
from importlib import import_module
from importlib.metadata import EntryPoint, EntryPoints, entry_points
from typing import Any, Literal

from stook.model.errors import UsageError

ExtensionGroup = Literal["readers", "normalisers", "derivers", "harvesters", "profile_compilers", "ledger_hooks"]


def names(group: ExtensionGroup) -> list[str]:
    return list(dict.fromkeys([*_bundled(group), *_installed().select(group=f"stook.{group}").names]))


@cache
def load(group: ExtensionGroup, name: str) -> Any:
    """The extension of this name, or None. A bundled one cannot be replaced."""
    target = _bundled(group).get(name)
    found = [EntryPoint(name, target, group)] if target else _installed().select(group=f"stook.{group}", name=name)
    for entry in found:
        try:
            return entry.load()
        except (ImportError, AttributeError) as error:
            raise UsageError(f"{entry.value}, which is {name!r} in stook.{group}, cannot be loaded: {error}") from error
    return None


def installed_versions() -> list[str]:
    """The other packages that add something, each with its version."""
    return sorted({f"{entry.dist.name} {entry.dist.version}" for entry in _installed() if entry.dist})


def _bundled(group: ExtensionGroup) -> dict[str, str]:
    """Looked up by name, so that no package of the engine imports a federation."""
    return dict(import_module("stook.federations").EXTENSIONS.get(group, {}))


@cache
def _installed() -> EntryPoints:
    everything = entry_points()
    return EntryPoints(
        entry for group in everything.groups if group.startswith("stook.") for entry in everything.select(group=group)
    )
