"""The kinds of harvest, by the names that `--kind` takes."""

from collections.abc import Callable
from typing import NamedTuple

from stook.harvest.brapi import harvest_brapi
from stook.harvest.folder_ftp import harvest_ftp_folder
from stook.harvest.folder_http import harvest_http_folder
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


def _harvest_folder(job: Job) -> Fetched:
    return harvest_ftp_folder(job) if job.feed.url.startswith("ftp:") else harvest_http_folder(job)


_DESCRIBED = ("homepage", "implemented_calls", "study_type", "static_file_type", "study_only")

KINDS = {
    "oai": Kind(harvest_oai, "xml", ("sets", "metadata_prefix"), own_parameters=("verb", "metadataPrefix")),
    "brapi": Kind(harvest_brapi, "brapi", ("observation_units", *_DESCRIBED)),
    "folder": Kind(_harvest_folder, None, _DESCRIBED, ("http", "https", "ftp")),
}
