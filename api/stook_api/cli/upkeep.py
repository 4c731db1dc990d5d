"""The commands that keep a hub sound."""

from pathlib import Path
from typing import Annotated

import typer

import stook
from stook_api.cli import options
from stook_api.cli.console import progress_bar, write

app = typer.Typer()


@app.command()
def check(data: options.ExistingData = options.DEFAULT_DATA) -> None:
    """Verify that what is published matches the stored records."""
    with stook.Hub(data) as hub, progress_bar() as progress:
        faults = hub.check(progress=progress)
    write(f"{line}\n" for line in faults or ["The hub is sound."])
    raise typer.Exit(1 if faults else 0)


@app.command()
def rebuild(
    context: typer.Context,
    data: options.Data = options.DEFAULT_DATA,
    base_url: options.BaseUrl = None,
    title: Annotated[str | None, typer.Option(help="A new title for the hub.")] = None,
    store: Annotated[
        str | None,
        typer.Option(metavar="URL", help="Move the graph to this SPARQL store. The word embedded moves it back."),
    ] = None,
) -> None:
    """Make the graph and the search index again.

    They are made from the stored records. This is also how a hub gets a new address or title.
    """
    # A base URL in the environment does not count, as it is there for every command.
    may_make_hub = title or _is_on_command_line(context, "base_url") or (store and store != "embedded")
    if not may_make_hub:
        options.holding_a_hub(data)
    with stook.Hub(data) as hub, progress_bar() as progress:
        hub.rebuild(base_url=base_url, title=title, store=store, progress=progress)
        summary = f"Rebuilt {sum(source.records for source in hub.sources()):,} records under {hub.base_url}\n"
    write([summary])


@app.command()
def backup(
    file: Annotated[Path, typer.Argument(help="The file to write.")], data: options.ExistingData = options.DEFAULT_DATA
) -> None:
    """Write the hub to one file. It may be served meanwhile."""
    with stook.Hub(data) as hub:
        hub.backup(file)
    write([f"Wrote {file}\n"])


@app.command()
def restore(
    file: Annotated[Path, typer.Argument(help="A file that `stook backup` wrote.")],
    data: options.Data = options.DEFAULT_DATA,
) -> None:
    """Make a hub in a new data folder from a backup."""
    with stook.Hub(data) as hub, progress_bar() as progress:
        hub.restore(file, progress=progress)
        write([f"Restored {sum(source.records for source in hub.sources()):,} records.\n"])


def _is_on_command_line(context: typer.Context, option: str) -> bool:
    origin = context.get_parameter_source(option)
    return origin is not None and origin.name == "COMMANDLINE"
