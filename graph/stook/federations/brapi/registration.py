"""Adding the source that a FAIDARE descriptor describes."""

from collections.abc import Mapping
from pathlib import Path

from stook.federations.brapi.descriptors import read_descriptor
from stook.harvest.registration import add_source, planned_feed
from stook.model.errors import UsageError
from stook.model.values import Json
from stook.profile import load_profile
from stook.profile.normalise.text import tidied
from stook.storage.data_folder import DataFolder
from stook.storage.ledger import feeds

DESCRIBED_PROFILE = "brapi"


def add_described(
    folder: DataFolder,
    path: Path,
    *,
    name: str | None,
    url: str | None,
    every: str | None,
    options: Mapping[str, Json],
    about: Mapping[str, Json],
) -> str:
    descriptor = read_descriptor(path)
    source, address = name or descriptor.identifier, url or descriptor.url
    if not source:
        raise UsageError(f"{path} has no schema:identifier; give the source's name")
    if not address:
        raise UsageError(
            f"{path} has neither an endpointUrl nor a static-file-repository-url", on_command_line="give one with --url"
        )
    profile = load_profile(DESCRIBED_PROFILE)
    feed = planned_feed(
        source, profile, address, kind=descriptor.kind, every=every, options={**descriptor.options, **options}
    )
    with folder.reading() as ledger:
        held = feeds.all_feeds(ledger).get(source)
    if held and held.url != feed.url and not name:
        raise UsageError(
            f"the source {source} exists, at {held.url}; name a source to add this one, or to replace that"
        )
    named = {"title": tidied(descriptor.title), "provider": tidied(descriptor.title)} if descriptor.title else {}
    add_source(folder, feed, profile, {**named, **about})
    return source
