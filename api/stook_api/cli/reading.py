"""The commands that read what a hub holds."""

import html
import json
import re
import sys
from collections.abc import Iterator
from contextlib import closing
from dataclasses import asdict
from typing import Annotated, Literal

import typer

import stook
from stook.model.findings import counted, printable
from stook_api.cli import options
from stook_api.cli.console import deliver, write
from stook_api.cli.opening import opened

app = typer.Typer()

_BINARY_ENDINGS = {"xlsx": "xlsx", "dwca": "zip"}


@app.command()
def query(
    sparql: Annotated[str | None, typer.Argument(help="The query, or - to read it from standard input.")] = None,
    saved: Annotated[str | None, typer.Option(metavar="NAME", help="Run a saved query instead.")] = None,
    format: Annotated[
        Literal["json", "xml", "csv", "tsv", "turtle", "ntriples", "nquads", "trig", "jsonld"] | None,
        typer.Option(help="By default JSON for SELECT and ASK, and Turtle for a graph."),
    ] = None,
    plan: Annotated[bool, typer.Option(help="Choose the order of the patterns, or run the query as written.")] = True,
    explain: Annotated[bool, typer.Option("--explain", help="Show the plan, and do not run the query.")] = False,
    data: options.ExistingData = options.DEFAULT_DATA,
    store: options.Store = None,
) -> None:
    """Run a SPARQL query."""
    from stook.hub.queries import QUERY_TYPES, Query, saved_queries, saved_query
    from stook.hub.service import Service

    if (sparql is None) == (saved is None):
        names = ", ".join(saved_queries())
        raise stook.UsageError(f"give either a query or --saved NAME; the saved queries are {names}")
    text = saved_query(saved).text if saved is not None else str(sparql)
    if text == "-":
        text = sys.stdin.read()
    with closing(Service(data, store=store)) as service:
        answer = service.answer(Query(text, *QUERY_TYPES[format], plan=plan, explain=explain)).body.decode()
    write([answer, "" if answer.endswith("\n") else "\n"])


@app.command()
def export(
    source: Annotated[str | None, typer.Option(metavar="SOURCE", help="One source, not the whole hub.")] = None,
    format: Annotated[
        Literal["nquads", "ntriples", "turtle", "jsonld", "csv", "xlsx", "dwca"],
        typer.Option(help="A table or an archive needs --source."),
    ] = "nquads",
    data: options.ExistingData = options.DEFAULT_DATA,
) -> None:
    """Write the graph, or one source as a table or a Darwin Core Archive, to standard output.

    If that is a terminal, a workbook or an archive goes to a new file that is named after the source.
    """
    ending = _BINARY_ENDINGS.get(format)
    with stook.Hub(data) as hub:
        deliver(hub.export(source, format=format), None, f"{source}.{ending}" if ending else None)


@app.command()
def search(
    words: Annotated[
        list[str] | None, typer.Argument(help='Words, "phrases", prefix*, AND, OR, NOT, author:name.')
    ] = None,
    filter: Annotated[
        list[str] | None, typer.Option(metavar="FACET=VALUE", help="Such as year=1970..1980. May be repeated.")
    ] = None,
    page: Annotated[int, typer.Option(help="The page of hits, counted from 1.")] = 1,
    size: Annotated[int, typer.Option(help="Hits on a page.")] = 20,
    as_json: options.AsJson = False,
    format: Annotated[
        Literal["text", "json", "csv", "xlsx"], typer.Option(help="A table has all hits, not one page.")
    ] = "text",
    data: options.ExistingData = options.DEFAULT_DATA,
    sort: Annotated[
        Literal["relevance", "name", "newest", "oldest"], typer.Option(help="The order of hits.")
    ] = "relevance",
    facet: Annotated[str | None, typer.Option(metavar="NAME", help="List all values of this facet.")] = None,
    points: Annotated[bool, typer.Option("--points", help="In JSON, say where the hits are.")] = False,
    columns: Annotated[
        Literal["facets", "profile"], typer.Option(help="The columns of CSV. Those of xlsx are the profile's.")
    ] = "facets",
) -> None:
    """Search all records."""
    from stook.hub.queries import hits_as_csv, hits_as_table

    with opened(data) as service:
        searcher, text = service.searcher(), " ".join(words or ())
        filters: dict[str, list[str]] = {}
        for name, _, value in (each.partition("=") for each in filter or ()):
            if name not in searcher.filter_names or not value:
                raise stook.UsageError(f"a filter is FACET=VALUE, with one of {', '.join(searcher.facet_names)}")
            filters.setdefault(name, []).append(value)
        if format == "xlsx":
            return deliver(
                hits_as_table(service, searcher.every(text, filters, sort), format).pieces, None, "search.xlsx"
            )
        if format == "csv":
            hits = searcher.every(text, filters, sort)
            is_short = columns == "facets"
            return write(
                hits_as_csv(hits, searcher.facet_names) if is_short else hits_as_table(service, hits, format).pieces
            )
        results = searcher.search(text, filters, page, size, sort=sort, facet=facet, points=points)
    if as_json or format == "json":
        return write([json.dumps(asdict(results), indent=2, ensure_ascii=False), "\n"])
    return write(_value_lines(results, facet) if facet else _hit_lines(results))


def _hit_lines(results: "stook.Results") -> Iterator[str]:
    for hit in results.hits:
        yield f"{printable(hit.title)}\n  {hit.id}\n"
        for field, marked in hit.matched.items():
            text = html.unescape(re.sub("</?mark>", "", marked))
            if text != hit.title:
                yield f"  {field}: {printable(text)}\n"
    yield f"{len(results.hits):,} of {counted(results.total, 'record')}.\n"
    if results.suggestion:
        yield f"Did you mean: {printable(results.suggestion)}\n"


def _value_lines(results: "stook.Results", facet: str) -> Iterator[str]:
    labels = results.labels.get(facet, {})
    for value, hits in results.facets.get(facet, {}).items():
        named = f"{value} ({labels[value]})" if value in labels else value
        yield f"{hits:>9,}  {printable(named)}\n"
