"""The commands that take a provider's files."""

from pathlib import Path
from typing import Annotated

import typer

import stook
from stook_api.cli import options
from stook_api.cli.console import conclude, deliver, progress_bar

app = typer.Typer()


@app.command()
def ingest(
    files: options.Files,
    profile: options.Profile,
    source: Annotated[str | None, typer.Option(metavar="S", help="The source that the files replace.")] = None,
    data: options.Data = options.DEFAULT_DATA,
    json: options.AsJson = False,
    format: options.ReportFormat = "text",
    output: options.Output = None,
    allow_shrink: options.AllowShrink = False,
    title: options.Title = None,
    description: options.Description = None,
    provider: options.Provider = None,
    licence: options.Licence = None,
    base_url: options.BaseUrl = None,
    engine: options.Engine = None,
    encoding: options.Encoding = None,
) -> None:
    """Check files and publish them in place of a source."""
    with stook.Hub(data, base_url=base_url) as hub, progress_bar() as progress:
        report = hub.ingest(
            files,
            profile=profile,
            source=source,
            allow_shrink=allow_shrink,
            title=title,
            description=description,
            provider=provider,
            licence=licence,
            engine=engine,
            encoding=encoding,
            progress=progress,
        )
    conclude(report, "json" if json else format, output)


@app.command()
def validate(
    files: options.Files,
    profile: options.Profile,
    source: Annotated[
        str | None, typer.Option(metavar="S", help="Also count what would change in this source.")
    ] = None,
    allow_shrink: options.AllowShrink = False,
    data: options.Data = options.DEFAULT_DATA,
    json: options.AsJson = False,
    format: options.ReportFormat = "text",
    output: options.Output = None,
    engine: options.Engine = None,
    encoding: options.Encoding = None,
) -> None:
    """Check files, or RDF, against a profile. Stores nothing."""
    with stook.Hub(data) as hub, progress_bar() as progress:
        report = hub.validate(
            files,
            profile=profile,
            source=source,
            allow_shrink=allow_shrink,
            engine=engine,
            encoding=encoding,
            progress=progress,
        )
    conclude(report, "json" if json else format, output)


@app.command()
def template(
    profile: Annotated[str, typer.Argument(help="A bundled profile's name, or a profile's folder.")],
    output: options.Output = None,
    data: options.Data = options.DEFAULT_DATA,
) -> None:
    """Write an xlsx file for a provider to fill in."""
    with stook.Hub(data) as hub:
        deliver([hub.template(profile)], output, binary_name=f"{Path(profile).name}-template.xlsx")
