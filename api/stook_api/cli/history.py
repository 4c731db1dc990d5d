"""The commands that look back at a source, and go back."""

import json
from collections.abc import Iterator
from dataclasses import asdict
from typing import Annotated

import typer

import stook
from stook.model.findings import printable
from stook_api.cli import options
from stook_api.cli.console import conclude, conclude_all, progress_bar, table, write

app = typer.Typer()


@app.command()
def history(
    source: Annotated[str | None, typer.Argument(metavar="SOURCE", help="By default, every source.")] = None,
    as_json: options.AsJson = False,
    data: options.ExistingData = options.DEFAULT_DATA,
) -> None:
    """List past submissions, the newest first."""
    with stook.Hub(data) as hub:
        past = hub.history(source)
    if as_json:
        return write([json.dumps([asdict(entry) for entry in past], indent=2), "\n"])
    facts, counts = (
        ["number", "source", "at", "who", "action", "status"],
        ["read", "rejected", "added", "changed", "removed"],
    )
    rows = [
        [*(str(getattr(entry, name)) for name in facts), *(f"{entry.counts[name]:,}" for name in counts)]
        for entry in past
    ]
    return write(table(facts + counts, rows))


@app.command()
def report(
    source: options.Source,
    number: Annotated[int, typer.Argument(help="The submission's number, as `stook history` shows it.")],
    as_json: options.AsJson = False,
    format: options.ReportFormat = "text",
    output: options.Output = None,
    data: options.ExistingData = options.DEFAULT_DATA,
) -> None:
    """Show the report of an earlier submission."""
    with stook.Hub(data) as hub:
        conclude(hub.report(source, number), "json" if as_json else format, output)


@app.command()
def diff(
    source: options.Source,
    numbers: Annotated[
        list[int] | None, typer.Argument(metavar="[FROM] TO", help="The numbers of submissions; by default the latest.")
    ] = None,
    as_json: options.AsJson = False,
    data: options.ExistingData = options.DEFAULT_DATA,
) -> None:
    """Show what a submission changed, by record and field.

    With two numbers, it shows what changed between those submissions.
    """
    if numbers and len(numbers) > 2:
        raise stook.UsageError("give one submission, or two")
    before, after = [None, None, *(numbers or ())][-2:]
    with stook.Hub(data) as hub:
        changes = hub.diff(source, before=before, after=after)
        if as_json:
            write([json.dumps([asdict(change) for change in changes], indent=2), "\n"])
        else:
            write(line for change in changes for line in _lines(change))


@app.command()
def rollback(
    source: options.Source,
    to: Annotated[
        int | None,
        typer.Option(metavar="N", help="The submission to go back to. By default the latest change is undone."),
    ] = None,
    as_json: options.AsJson = False,
    data: options.ExistingData = options.DEFAULT_DATA,
) -> None:
    """Put a source back as it was earlier.

    This also brings back a source that was removed.
    """
    with stook.Hub(data) as hub:
        conclude(hub.rollback(source, to=to), "json" if as_json else "text")


@app.command()
def recheck(
    source: options.Source,
    profile: Annotated[
        str | None,
        typer.Option(
            metavar="PROFILE", help="By default the source's: a bundled one as it is now, another as submitted."
        ),
    ] = None,
    as_json: options.AsJson = False,
    format: options.ReportFormat = "text",
    output: options.Output = None,
    engine: options.Engine = None,
    data: options.ExistingData = options.DEFAULT_DATA,
) -> None:
    """Check a source against today's shapes, and change nothing."""
    with stook.Hub(data) as hub, progress_bar() as progress:
        found = hub.recheck(source, profile=profile, engine=engine, progress=progress)
    conclude(found, "json" if as_json else format, output)


@app.command()
def reprocess(
    source: Annotated[str | None, typer.Argument(metavar="SOURCE", help="By default, every source.")] = None,
    preview: Annotated[bool, typer.Option("--preview", help="Say what would change, and change nothing.")] = False,
    profile: Annotated[
        str | None, typer.Option(metavar="PROFILE", help="The folder of the source's edited profile.")
    ] = None,
    allow_shrink: options.AllowShrink = False,
    as_json: options.AsJson = False,
    format: options.ReportFormat = "text",
    output: options.Output = None,
    data: options.ExistingData = options.DEFAULT_DATA,
) -> None:
    """Apply today's profile and lists to stored records.

    What changes is published, and the provider's files are not needed.
    """
    if not source and (profile or output or format not in ("text", "json")):
        raise stook.UsageError("name a source, to give it --profile, --format or --output")
    with stook.Hub(data) as hub, progress_bar() as progress:
        names = [source] if source else [each.name for each in hub.sources() if each.records]
        reports = [
            hub.reprocess(name, profile=profile, preview=preview, allow_shrink=allow_shrink, progress=progress)
            for name in names
        ]
    if source:
        conclude(reports[0], "json" if as_json else format, output)
    conclude_all(reports, as_json or format == "json")


def _lines(change: "stook.Change") -> Iterator[str]:
    yield f"{change.kind}  {printable(change.key)}\n"
    if change.kind != "changed":
        return
    for field, values in change.fields.items():
        old, new = (
            "nothing" if value is None else printable(json.dumps(value, ensure_ascii=False)) for value in values
        )
        yield f"  {field}: {old} -> {new}\n"
