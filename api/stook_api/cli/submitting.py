"""The commands that take a provider's files."""

from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer

import stook
from stook_api.cli import options
from stook_api.cli.console import can_ask, conclude, confirm, deliver, progress_bar
from stook_api.cli.questions import confirm_new_expedition, profile_change

app = typer.Typer()


@app.command()
def ingest(
    files: options.Files,
    profile: options.Profile,
    source: Annotated[str | None, typer.Option(metavar="SOURCE", help="The source that the files replace.")] = None,
    data: options.Data = options.DEFAULT_DATA,
    json: options.AsJson = False,
    format: options.ReportFormat = "text",
    output: options.Output = None,
    allow_shrink: options.AllowShrink = False,
    title: options.Title = None,
    description: options.Description = None,
    provider: options.Provider = None,
    licence: options.Licence = None,
    contact: options.Contact = None,
    keywords: options.Keywords = None,
    homepage: options.Homepage = None,
    base_url: options.BaseUrl = None,
    store: options.Store = None,
    scheduler: options.Scheduler = None,
    engine: options.Engine = None,
    encoding: options.Encoding = None,
    project: options.Project = None,
    expedition: options.Expedition = None,
    network: options.Network = None,
    config: options.Config = None,
    metadata: options.Metadata = None,
    reload: options.Reload = False,
    private: Annotated[
        bool, typer.Option("--private", help="Hide the expedition from outsiders.", rich_help_panel=options.GEOME)
    ] = False,
    doi: Annotated[
        str | None, typer.Option(help="The DOI of the uploaded dataset.", rich_help_panel=options.GEOME)
    ] = None,
    keep_last_good: options.KeepLastGood = None,
    yes: options.Yes = False,
) -> None:
    """Check files, and publish their records.

    The files together replace all that the source held. Under the profile geome, they are added to an expedition.
    The exit status is 1 if some records were rejected, and 3 if nothing could be published.
    """
    about: dict[str, Any] = _given(source=source, description=description, provider=provider, licence=licence)
    about |= _given(contact=contact, keywords=keywords or None, homepage=homepage)
    if keep_last_good is not None:
        about["keep_last_good"] = keep_last_good
    own = _given(
        project=project,
        expedition=expedition,
        network=network,
        config=config,
        metadata=options.pairs(metadata),
        reload=reload,
        private=private,
        doi=doi,
    )
    if own and profile == "geome" and not project:
        raise stook.UsageError("say where the records belong, with --project and --expedition")
    if can_ask(yes) and not own and (change := profile_change(data, profile=profile, source=source, files=files)):
        confirm(f"{change} Go on?")
    if can_ask(yes) and profile == "geome" and project and expedition and not private:
        confirm_new_expedition(data, project, expedition)
    with stook.Hub(data, base_url=base_url, store=store, scheduler=scheduler) as hub, progress_bar() as progress:
        submit = (
            partial(hub.geome.ingest, **own)
            if _is_upload(profile, own, about)
            else partial(hub.ingest, profile=profile, **about)
        )
        report = submit(
            files, allow_shrink=allow_shrink, title=title, engine=engine, encoding=encoding, progress=progress
        )
    conclude(report, "json" if json else format, output)


@app.command()
def validate(
    files: options.Files,
    profile: options.Profile,
    source: Annotated[
        str | None, typer.Option(metavar="SOURCE", help="Also count what would change in this source.")
    ] = None,
    allow_shrink: options.AllowShrink = False,
    data: options.Data = options.DEFAULT_DATA,
    json: options.AsJson = False,
    format: options.ReportFormat = "text",
    output: options.Output = None,
    engine: options.Engine = None,
    encoding: options.Encoding = None,
    project: options.Project = None,
    expedition: options.Expedition = None,
    network: options.Network = None,
    config: options.Config = None,
    metadata: options.Metadata = None,
    reload: options.Reload = False,
    scheduler: options.Scheduler = None,
) -> None:
    """Check files against a profile, and store nothing.

    The report names each fault with its line and column. The files may also be RDF. The exit status is 1 if some
    records would be rejected, and 3 if nothing could be published.
    """
    own = _given(
        project=project,
        expedition=expedition,
        network=network,
        config=config,
        metadata=options.pairs(metadata),
        reload=reload,
    )
    with stook.Hub(data, scheduler=scheduler) as hub, progress_bar() as progress:
        is_upload = _is_upload(profile, own, _given(source=source))
        check = (
            partial(hub.geome.validate, **own) if is_upload else partial(hub.validate, profile=profile, source=source)
        )
        report = check(files, allow_shrink=allow_shrink, engine=engine, encoding=encoding, progress=progress)
    conclude(report, "json" if json else format, output)


@app.command()
def template(
    profile: Annotated[str, typer.Argument(help="The profile whose columns it is to have.")],
    project: options.Project = None,
    output: options.Output = None,
    data: options.Data = options.DEFAULT_DATA,
) -> None:
    """Write an xlsx file for a provider to fill in."""
    with stook.Hub(data) as hub:
        deliver([hub.template(profile, project=project)], output, binary_name=f"{Path(profile).name}-template.xlsx")


def _given(**values: Any) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value not in (None, False, {})}


def _is_upload(profile: str, own: dict[str, Any], others: dict[str, Any]) -> bool:
    """Whether GEOME's own options were given. They go with no other profile, and with none of a source's."""
    if own and (profile != "geome" or others):
        raise stook.UsageError(f"--{next(iter(own))} does not go with --{next(iter(others), f'profile {profile}')}")
    return bool(own)
