"""`stook source` and `stook harvest`."""

import json
from dataclasses import asdict
from typing import Annotated, Literal

import typer

import stook
from stook_api.cli import options
from stook_api.cli.console import conclude, progress_bar, table, write

app = typer.Typer(help="Add, list and remove sources.", no_args_is_help=True)
harvesting = typer.Typer()

Name = Annotated[str, typer.Argument(metavar="S", help="The source's name.")]


@app.command()
def add(
    name: Name,
    profile: options.Profile,
    url: Annotated[str, typer.Option(help="Where to harvest it from.")],
    kind: Annotated[Literal["oai"] | None, typer.Option(help="By default the profile's usual kind.")] = None,
    set: Annotated[list[str] | None, typer.Option(help="An OAI-PMH set to keep to; may be repeated.")] = None,
    metadata_prefix: Annotated[str | None, typer.Option(help="An OAI-PMH format; by default the richest.")] = None,
    title: options.Title = None,
    description: options.Description = None,
    provider: options.Provider = None,
    licence: options.Licence = None,
    data: options.Data = options.DEFAULT_DATA,
    base_url: options.BaseUrl = None,
) -> None:
    """Add a source to harvest, or change one. Nothing is fetched yet."""
    with stook.Hub(data, base_url=base_url) as hub:
        hub.add_source(
            name,
            profile=profile,
            url=url,
            kind=kind,
            sets=set or (),
            metadata_prefix=metadata_prefix,
            title=title,
            description=description,
            provider=provider,
            licence=licence,
        )
    write([f"Added {name}; `stook harvest {name}` fetches it.\n"])


@app.command("list")
def list_sources(data: options.Data = options.DEFAULT_DATA, as_json: options.AsJson = False) -> None:
    """List the sources, with the state of their harvests."""
    with stook.Hub(data) as hub:
        sources = hub.sources()
    if as_json:
        return write([json.dumps([asdict(source) for source in sources], indent=2), "\n"])
    rows = [
        [source.name, source.profile, f"{source.records:,}", source.modified]
        + ([feed.kind, feed.state, feed.last_success or "never", feed.cause or ""] if (feed := source.harvest) else [])
        for source in sources
    ]
    return write(table(["source", "profile", "records", "modified", "kind", "state", "last success", "cause"], rows))


@app.command()
def remove(name: Name, data: options.Data = options.DEFAULT_DATA) -> None:
    """Remove a source and its records."""
    with stook.Hub(data) as hub:
        removed = hub.remove_source(name)
    write([f"Removed {name} with {removed:,} records.\n"])


@harvesting.command()
def harvest(
    name: Name,
    full: Annotated[bool, typer.Option("--full", help="Fetch everything, and remove what has vanished.")] = False,
    allow_shrink: options.AllowShrink = False,
    as_json: options.AsJson = False,
    data: options.Data = options.DEFAULT_DATA,
) -> None:
    """Fetch what is new at a source, and publish it."""
    with stook.Hub(data) as hub, progress_bar() as progress:
        report = hub.harvest(name, full=full, allow_shrink=allow_shrink, progress=progress)
    conclude(report, "json" if as_json else "text")
