"""Adding a source that is harvested."""

from collections.abc import Mapping
from dataclasses import replace

import httpx

from stook.harvest.bearer import require_usable_variable
from stook.harvest.kinds import kind_named
from stook.harvest.schedule import interval
from stook.model.addresses import checked_source_name
from stook.model.errors import UsageError
from stook.model.values import Json
from stook.pipeline.publish import publishing
from stook.pipeline.submit.sources import describe_source
from stook.profile import Profile
from stook.storage.data_folder import DataFolder
from stook.storage.ledger import feeds
from stook.storage.ledger.feeds import Feed

_HIGHEST_PORT = 65535


def planned_feed(
    source: str, profile: Profile, url: str, kind: str | None, every: str | None, options: Mapping[str, Json]
) -> Feed:
    """A feed that can be harvested, as far as can be told without a request."""
    kind = kind or profile.spec.harvest
    if kind_named(kind).format not in (None, profile.spec.protocol, *profile.spec.formats):
        raise UsageError(f"the profile {profile.name} cannot read what a harvest of the kind {kind} brings")
    given = {name: value for name, value in options.items() if value}
    if unused := sorted(given.keys() - {"token_variable", *kind_named(kind).options}):
        raise UsageError(f"a harvest of the kind {kind} has no use for {unused[0].replace('_', ' ')}")
    name, address = checked_source_name(source), _usable_url(url, kind)
    if "token_variable" in given:
        require_usable_variable(given["token_variable"], address)
    return Feed(name, kind, address, given, every=interval(every) if every else None)


def add_source(folder: DataFolder, feed: Feed, profile: Profile, about: Mapping[str, Json]) -> None:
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


def _usable_url(url: str, kind: str) -> str:
    schemes = kind_named(kind).schemes
    try:
        parsed = httpx.URL(url.strip())
        usable = parsed.scheme in schemes and parsed.host and (parsed.port or 0) <= _HIGHEST_PORT
    except (httpx.InvalidURL, UnicodeError):
        usable = False
    if not usable:
        raise UsageError(f"{url!r} cannot be harvested: give a URL that starts with {' or '.join(schemes)}")
    if parsed.userinfo:
        raise UsageError("a source's URL is shown in the catalogue, so it cannot hold a password")
    for name in kind_named(kind).own_parameters:
        parsed = parsed.copy_remove_param(name) if name in parsed.params else parsed
    return str(parsed)
