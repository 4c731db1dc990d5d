"""The command that runs any shapes over a hub."""

from pathlib import Path
from typing import Annotated

import typer

import stook
from stook_api.cli import options
from stook_api.cli.console import SOME_REJECTED, deliver, progress_bar

app = typer.Typer()


@app.command()
def shacl(
    shapes: Annotated[list[Path], typer.Argument(metavar="SHAPES...", help="Files that together are the shapes.")],
    source: Annotated[
        list[str] | None, typer.Option(metavar="SOURCE", help="Check only this source; may be repeated.")
    ] = None,
    as_json: options.AsJson = False,
    format: options.ReportFormat = "text",
    output: options.Output = None,
    engine: options.Engine = None,
    data: options.ExistingData = options.DEFAULT_DATA,
) -> None:
    """Run any SHACL shapes over the hub, or over some sources."""
    from stook.output.reports import REPORT_FORMATS

    with stook.Hub(data) as hub, progress_bar() as progress:
        report = hub.shacl(shapes, sources=source or (), engine=engine, progress=progress)
    name = "json" if as_json else format
    deliver(REPORT_FORMATS[name].write(report), output, "report.xlsx" if name == "xlsx" else None)
    # An error in the catalogue or in a shared thing rejects no record, and still fails the shapes.
    if any(finding.level is stook.Level.ERROR for finding in report.findings):
        raise typer.Exit(SOME_REJECTED)
