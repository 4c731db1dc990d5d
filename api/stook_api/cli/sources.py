"""`stook source` and `stook harvest`."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

import typer

import stook
from stook.model.findings import counted
from stook_api.cli import options
from stook_api.cli.console import can_ask, conclude, conclude_all, confirm, progress_bar, remark, table, write
from stook_api.cli.questions import confirm_removal, profile_change, tell_how_to_undo

app = typer.Typer(help="Add a source to harvest; list and remove sources.", no_args_is_help=True)
harvesting = typer.Typer()


@app.command()
def add(
    name: Annotated[str | None, typer.Argument(metavar="SOURCE", help="The source's name.")] = None,
    profile: Annotated[str | None, typer.Option(metavar="PROFILE", help="The rules that its records follow.")] = None,
    url: Annotated[str | None, typer.Option(metavar="URL", help="Where to harvest it from.")] = None,
    kind: Annotated[
        str | None, typer.Option(help="How to harvest it: oai, brapi or folder. By default the profile says.")
    ] = None,
    descriptor: Annotated[Path | None, typer.Option(metavar="FILE", help="A FAIDARE source descriptor.")] = None,
    every: Annotated[
        str | None, typer.Option(metavar="INTERVAL", help="How often to harvest it, such as 12h, 7d or 4w.")
    ] = None,
    sets: Annotated[list[str] | None, typer.Option("--set", help="An OAI-PMH set to keep to; may be repeated.")] = None,
    metadata_prefix: Annotated[str | None, typer.Option(help="An OAI-PMH format; by default the richest.")] = None,
    units: Annotated[bool, typer.Option("--observation-units", help="Also fetch BrAPI observation units.")] = False,
    token_variable: Annotated[
        str | None, typer.Option(metavar="NAME", help="The environment variable that holds the source's bearer token.")
    ] = None,
    title: options.Title = None,
    description: options.Description = None,
    provider: options.Provider = None,
    licence: options.Licence = None,
    contact: options.Contact = None,
    keywords: options.Keywords = None,
    homepage: options.Homepage = None,
    keep_last_good: options.KeepLastGood = None,
    yes: options.Yes = False,
    data: options.Data = options.DEFAULT_DATA,
    base_url: options.BaseUrl = None,
) -> None:
    """Add a source to harvest, or change one. Nothing is fetched yet."""
    shared: dict[str, Any] = {"title": title, "description": description, "provider": provider, "licence": licence}
    shared |= {"contact": contact, "keywords": keywords or None, "homepage": homepage}
    shared |= {
        "keep_last_good": keep_last_good,
        "every": every,
        "observation_units": units,
        "token_variable": token_variable,
    }
    change = profile_change(data, profile=profile or "brapi", source=name, descriptor=descriptor)
    if change and can_ask(yes):
        confirm(f"{change} Go on?")
    elif change:
        remark(change)
    with stook.Hub(data, base_url=base_url) as hub:
        if descriptor and not (kind or sets or metadata_prefix or profile not in (None, "brapi")):
            name = hub.add_descriptor(descriptor, name=name, url=url, **shared)
        elif name and profile and url and not descriptor:
            hub.add_source(
                name, profile=profile, url=url, kind=kind, sets=sets or (), metadata_prefix=metadata_prefix, **shared
            )
        else:
            raise stook.UsageError("give either a name with --profile and --url, or --descriptor")
    write([f"Added {name}; `stook harvest {name}` fetches it.\n"])


@app.command("list")
def list_sources(data: options.ExistingData = options.DEFAULT_DATA, as_json: options.AsJson = False) -> None:
    """List the sources, with the state of their harvests."""
    with stook.Hub(data) as hub:
        sources = hub.sources()
    if as_json:
        return write([json.dumps([asdict(source) for source in sources], indent=2), "\n"])
    header = ["source", "profile", "records", "modified", "kind", "every", "state", "last success", "cause"]
    write(table(header, [_row(source) for source in sources]))
    return write(_awaiting(source) for source in sources if source.awaiting_submission)


def _awaiting(source: "stook.Source") -> str:
    remedy = "a full harvest" if source.harvest else "a new submission"
    return (
        f"{source.name} awaits {remedy}: {counted(source.awaiting_submission, 'record')} from an older Stook "
        "can be reprocessed only in part.\n"
    )


def _row(source: "stook.Source") -> list[str]:

    from stook.hub.sources import spelled

    profile = f"{source.profile} (private)" if source.private else source.profile
    row = [source.name, profile, f"{source.records:,}", source.modified]
    if feed := source.harvest:
        row += [feed.kind, spelled(feed.every) if feed.every else "-", feed.state, feed.last_success or "never"]
        row.append(feed.cause or "")
    return row


@app.command()
def remove(
    name: options.Source,
    purge: options.Purge = False,
    yes: options.Yes = False,
    data: options.ExistingData = options.DEFAULT_DATA,
) -> None:
    """Remove a source and its records. For a time, `stook rollback` brings it back."""
    with stook.Hub(data) as hub:
        if can_ask(yes):
            confirm_removal(hub, name, purge)
        removed = hub.remove_source(name, purge=purge)
    write([f"Removed {name} with {removed:,} records.\n"])
    tell_how_to_undo(name, purge)


@harvesting.command()
def harvest(
    name: Annotated[str | None, typer.Argument(metavar="SOURCE", help="The source's name.")] = None,
    full: Annotated[bool, typer.Option("--full", help="Fetch everything, and remove what has vanished.")] = False,
    due: Annotated[bool, typer.Option("--due", help="Harvest the sources whose interval has passed.")] = False,
    allow_shrink: options.AllowShrink = False,
    accept_loss: Annotated[
        bool,
        typer.Option("--accept-loss", help="Remove what the source does not send, though its answer is not whole."),
    ] = False,
    as_json: options.AsJson = False,
    scheduler: options.Scheduler = None,
    data: options.ExistingData = options.DEFAULT_DATA,
) -> None:
    """Fetch what is new at a source, and publish it."""
    if not (name or due) or (due and (full or allow_shrink or accept_loss)):
        raise stook.UsageError("name a source, or give --due without --full, --allow-shrink and --accept-loss")
    with stook.Hub(data, scheduler=scheduler) as hub, progress_bar() as progress:
        if name and not due:
            reports = [
                hub.harvest(name, full=full, allow_shrink=allow_shrink, accept_loss=accept_loss, progress=progress)
            ]
        else:
            reports = hub.harvest_due(name)
    if not due:
        conclude(reports[0], "json" if as_json else "text")
    conclude_all(reports, as_json)
