"""Adding a source that is harvested."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import httpx

from stook.addresses import checked_source_name
from stook.errors import UsageError
from stook.folder import Folder
from stook.harvest.bearer import check_variable
from stook.harvest.descriptors import read_descriptor
from stook.harvest.kinds import KINDS
from stook.harvest.schedule import interval
from stook.ledger import feeds
from stook.ledger.feeds import Feed
from stook.normalise.text import tidy
from stook.profile import Profile, load_profile
from stook.publish import publishing
from stook.submit.sources import describe_source

_DESCRIBED_PROFILE = "brapi"


def planned_feed(
    source: str, profile: Profile, url: str, kind: str | None, every: str | None, options: Mapping[str, Any]
) -> Feed:
    """A feed that can be harvested, as far as can be told without a request."""
    kind = kind or profile.spec.harvest
    if kind not in KINDS:
        raise UsageError(f"{kind!r} is no kind of harvest; choose from {', '.join(KINDS)}")
    if KINDS[kind].format not in (None, profile.spec.protocol, *profile.spec.formats):
        raise UsageError(f"the profile {profile.name} cannot read what a harvest of the kind {kind} brings")
    given = {name: value for name, value in options.items() if value}
    if unused := sorted(given.keys() - {"token_variable", *KINDS[kind].options}):
        raise UsageError(f"a harvest of the kind {kind} has no use for {unused[0].replace('_', ' ')}")
    name, address = checked_source_name(source), _checked_url(url, kind)
    if "token_variable" in given:
        check_variable(given["token_variable"], address)
    return Feed(name, kind, address, given, every=interval(every) if every else None)


def add_source(folder: Folder, feed: Feed, profile: Profile, about: Mapping[str, Any]) -> None:
    """Adding a source again changes it. Its records stay until the next harvest."""
    with folder.writing() as ledger, publishing(folder, ledger):
        held = feeds.all_feeds(ledger).get(feed.source)
        describe_source(ledger, feed.source, profile, about, changed=False)
        feeds.save(ledger, _changed(held, feed) if held else feed)


def _changed(held: Feed, feed: Feed) -> Feed:
    """With other options the next harvest is a full one, which still knows what the same address gave before."""
    if (held.kind, held.url) != (feed.kind, feed.url):
        return feed
    if held.options == feed.options:
        return replace(held, every=feed.every)
    return replace(feed, position=held.position | {"unsettled": True})


def add_described(
    folder: Folder,
    path: Path,
    *,
    name: str | None,
    url: str | None,
    every: str | None,
    options: Mapping[str, Any],
    about: Mapping[str, Any],
) -> str:
    descriptor = read_descriptor(path)
    source, address = name or descriptor.identifier, url or descriptor.url
    if not source:
        raise UsageError(f"{path} has no schema:identifier; give the source's name")
    if not address:
        raise UsageError(f"{path} has neither an endpointUrl nor a static-file-repository-url; give one with --url")
    profile = load_profile(_DESCRIBED_PROFILE)
    feed = planned_feed(source, profile, address, descriptor.kind, every, {**descriptor.options, **options})
    with folder.reading() as ledger:
        held = feeds.all_feeds(ledger).get(source)
    if held and held.url != feed.url and not name:
        raise UsageError(
            f"the source {source} exists, at {held.url}; name a source to add this one, or to replace that"
        )
    named = {"title": tidy(descriptor.title)[:], "provider": tidy(descriptor.title)[:]} if descriptor.title else {}
    add_source(folder, feed, profile, {**named, **about})
    return source


def _checked_url(url: str, kind: str) -> str:
    schemes = KINDS[kind].schemes
    try:
        parsed = httpx.URL(url.strip())
        usable = parsed.scheme in schemes and parsed.host and (parsed.port or 0) < 65536
    except (httpx.InvalidURL, UnicodeError):
        usable = False
    if not usable:
        raise UsageError(f"{url!r} cannot be harvested: give a URL that starts with {' or '.join(schemes)}")
    if parsed.userinfo:
        raise UsageError("a source's URL is shown in the catalogue, so it cannot hold a password")
    for name in KINDS[kind].own_parameters:
        parsed = parsed.copy_remove_param(name) if name in parsed.params else parsed
    return str(parsed)
