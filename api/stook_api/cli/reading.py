"""The commands that read what a hub holds."""

import sys
from typing import Annotated, Literal

import typer

import stook
from stook_api.cli import options
from stook_api.cli.console import write

app = typer.Typer()


@app.command()
def query(
    sparql: Annotated[str | None, typer.Argument(help="The query, or - to read it from standard input.")] = None,
    saved: Annotated[str | None, typer.Option(metavar="NAME", help="Run a saved query instead.")] = None,
    format: Annotated[
        Literal["json", "xml", "csv", "tsv", "turtle", "ntriples", "jsonld"] | None,
        typer.Option(help="By default JSON for SELECT and ASK, and Turtle for a graph."),
    ] = None,
    data: options.Data = options.DEFAULT_DATA,
) -> None:
    """Run a SPARQL query."""
    from stook.store.saved import saved_queries, saved_query

    if (sparql is None) == (saved is None):
        names = ", ".join(saved_queries())
        raise stook.UsageError(f"give either a query or --saved NAME; the saved queries are {names}")
    text = sys.stdin.read() if sparql == "-" else sparql if sparql is not None else saved_query(str(saved)).text
    with stook.Hub(data) as hub:
        answer = hub.query(text, format=format)
    write([answer, "" if answer.endswith("\n") else "\n"])


@app.command()
def export(
    source: Annotated[str | None, typer.Option(metavar="S", help="One source, not the whole hub.")] = None,
    format: Literal["nquads", "ntriples", "turtle", "jsonld"] = "nquads",
    data: options.Data = options.DEFAULT_DATA,
) -> None:
    """Write the graph to standard output."""
    with stook.Hub(data) as hub:
        write(hub.export(source, format=format))
