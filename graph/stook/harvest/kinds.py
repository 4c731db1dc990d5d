"""The kinds of harvest, by the names that `--kind` takes."""

from collections.abc import Callable
from typing import NamedTuple

from stook.harvest.job import Fetched, Job
from stook.harvest.oai import harvest_oai


class Kind(NamedTuple):
    fetch: Callable[[Job], Fetched]
    format: str | None
    """What it brings, unless that depends on the source."""
    options: tuple[str, ...] = ()
    schemes: tuple[str, ...] = ("http", "https")
    own_parameters: tuple[str, ...] = ()
    """Those that the harvester sets, and so takes off a URL that was copied from a browser."""


KINDS = {"oai": Kind(harvest_oai, "xml", ("sets", "metadata_prefix"), own_parameters=("verb", "metadataPrefix"))}
