"""The kinds of harvest, by the names that `--kind` takes."""

from collections.abc import Callable
from typing import NamedTuple

from stook.harvest.folder_ftp import harvest_ftp_folder
from stook.harvest.folder_http import harvest_http_folder
from stook.harvest.oai import harvest_oai
from stook.harvest.run import Fetched, HarvestRun
from stook.model import extensions
from stook.model.errors import UsageError


class HarvestKind(NamedTuple):
    fetch: Callable[[HarvestRun], Fetched]
    format: str | None
    """What it brings, unless that depends on the source."""
    options: tuple[str, ...] = ()
    schemes: tuple[str, ...] = ("http", "https")
    own_parameters: tuple[str, ...] = ()
    """Those that the harvester sets, and so takes off a URL that was copied from a browser."""


def _harvest_folder(run: HarvestRun) -> Fetched:
    return harvest_ftp_folder(run) if run.feed.url.startswith("ftp:") else harvest_http_folder(run)


DESCRIBED_OPTIONS = ("homepage", "implemented_calls", "study_type", "static_file_type", "study_only")
"""Those that a source's descriptor can give."""

_BUILT_IN = {
    "oai": HarvestKind(harvest_oai, "xml", ("sets", "metadata_prefix"), own_parameters=("verb", "metadataPrefix")),
    "folder": HarvestKind(_harvest_folder, None, DESCRIBED_OPTIONS, ("http", "https", "ftp")),
}


def kind_named(name: str) -> HarvestKind:
    kind: HarvestKind | None = _BUILT_IN.get(name) or extensions.load("harvesters", name)
    if kind is None:
        choices = ", ".join([*_BUILT_IN, *extensions.names("harvesters")])
        raise UsageError(f"{name!r} is no kind of harvest; choose from {choices}")
    return kind
