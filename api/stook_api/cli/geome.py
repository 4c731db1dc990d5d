"""`stook project`, `stook expedition`, `stook ark`, `stook network` and `stook records`."""

import json
from contextlib import closing
from pathlib import Path
from typing import Annotated

import typer

import stook
from stook_api.cli import options
from stook_api.cli.console import ABORTED, table, write

app = typer.Typer()
project = typer.Typer(help="Keep GEOME projects.", no_args_is_help=True)
expedition = typer.Typer(help="Keep a project's expeditions.", no_args_is_help=True)
ark = typer.Typer(help="List, forward and register ARKs.", no_args_is_help=True)

Project = Annotated[str, typer.Argument(help="The project's code.")]
Code = Annotated[str, typer.Argument(help="The expedition's code.")]
Public = Annotated[bool | None, typer.Option("--public/--private", help="Whether outsiders see it.")]
Title = Annotated[str | None, typer.Option(help="Its title.")]


@app.command()
def network(file: Path, data: options.Data = options.DEFAULT_DATA) -> None:
    """Set the GEOME network configuration that the hub's projects supplement."""
    with stook.Hub(data) as hub:
        hub.geome.set_network(file)


@app.command()
def records(
    entity: str, query: Annotated[str, typer.Argument()] = "*", data: options.Data = options.DEFAULT_DATA
) -> None:
    """Find expeditions' records with GEOME's query language, as JSON."""
    with stook.Hub(data) as hub:
        write([json.dumps(hub.geome.records(entity, query), ensure_ascii=False, indent=2), "\n"])


@project.command("add")
def add_project(
    code: Project,
    title: Title = None,
    description: options.Description = None,
    public: Public = None,
    config: options.Config = None,
    admin: Annotated[str | None, typer.Option(metavar="ACCOUNT", help="Its one administrator.")] = None,
    member: Annotated[list[str] | None, typer.Option(metavar="ACCOUNT", help="A new member; may be repeated.")] = None,
    without: Annotated[list[str] | None, typer.Option(metavar="ACCOUNT", help="A member that leaves.")] = None,
    data: options.Data = options.DEFAULT_DATA,
) -> None:
    """Make a project, or change what is given."""
    from stook.desk import accounts, members
    from stook_api.cli.accounts import opened_desk

    with opened_desk(data) as desk:
        named = {name: accounts.named(desk, name) for name in filter(None, (admin, *(member or ()), *(without or ())))}
    with stook.Hub(data) as hub:
        made = hub.geome.set_project(code, title=title, description=description, public=public, config=config)
        sources = [each.source for each in hub.geome.expeditions(code)]
    with opened_desk(data) as desk:
        for name, account in named.items():
            if name in (without or ()):
                members.remove(desk, made.id, account, sources)
            else:
                members.add(desk, made.id, account, name == admin)
    write([f"The project {made.code} has the number {made.id}.\n"])


@project.command("list")
def list_projects(data: options.Data = options.DEFAULT_DATA) -> None:
    """List the projects with their members."""
    from stook.desk import members
    from stook_api.cli.accounts import opened_desk

    with stook.Hub(data) as hub, opened_desk(data) as desk:
        rows = [
            [
                str(each.id),
                each.code,
                "public" if each.public else "private",
                each.title,
                " ".join(one.name + "*" * one.projects[each.id] for one in members.of_project(desk, each.id)),
            ]
            for each in hub.geome.projects()
        ]
    write(table(["number", "code", "state", "title", "members (*administrator)"], rows))


@project.command("remove")
def remove_project(code: Project, data: options.Data = options.DEFAULT_DATA) -> None:
    """Remove a project that has no expeditions."""
    with stook.Hub(data) as hub:
        hub.geome.remove_project(code)


@expedition.command("add")
def add_expedition(
    project: Project,
    code: Code,
    title: Title = None,
    public: Public = None,
    metadata: options.Metadata = None,
    data: options.Data = options.DEFAULT_DATA,
) -> None:
    """Make an expedition, or change what is given."""
    with stook.Hub(data) as hub:
        made = hub.geome.set_expedition(
            project,
            code,
            title=title,
            visibility=None if public is None else "anyone" if public else "project members",
            metadata=options.pairs(metadata),
        )
    write([f"The expedition {made.code} is the source {made.source}, for {made.visibility}.\n"])


@expedition.command("list")
def list_expeditions(project: Project, data: options.Data = options.DEFAULT_DATA) -> None:
    """List a project's expeditions."""
    with stook.Hub(data) as hub:
        rows = [[each.code, each.source, each.visibility, each.title] for each in hub.geome.expeditions(project)]
    write(table(["code", "source", "seen by", "title"], rows))


@expedition.command("remove")
def remove_expedition(project: Project, code: Code, data: options.Data = options.DEFAULT_DATA) -> None:
    """Remove an expedition with its records and files."""
    with stook.Hub(data) as hub:
        write([f"Removed {code} with {hub.geome.remove_expedition(project, code):,} records.\n"])


@ark.command("list")
def list_arks(project: Project, code: Code, data: options.Data = options.DEFAULT_DATA) -> None:
    """List the ARKs of an expedition, its entities and its datasets."""
    from stook.geome import arks, projects
    from stook.service import Service

    with closing(Service(data)) as service, service.folder.reading() as ledger:
        held = projects.get(ledger, project, code).expedition
        found = arks.of_expedition(ledger, held.id if held else 0)
        rows = [
            [each.name, each.kind, each.entity or " ".join(arks.file_names(ledger, each)), each.doi, each.web_address]
            for each in found
        ]
    write(table(["ARK", "kind", "of", "DOI", "web address"], rows))


@ark.command()
def forward(name: str, url: Annotated[str, typer.Argument()] = "", data: options.Data = options.DEFAULT_DATA) -> None:
    """Give an ARK a web address to lead to, or take it away."""
    from stook.geome import keeping
    from stook.service import Service

    with closing(Service(data)) as service:
        keeping.forward(service, name, url)


@ark.command()
def register(data: options.Data = options.DEFAULT_DATA) -> None:
    """Send EZID what it does not know yet. The server does so by itself."""
    from stook.geome import ezid
    from stook.service import Service

    with closing(Service(data)) as service:
        sent = list(ezid.register(service, now_due=True))
    write(table(["ARK", "result"], [[name, cause or "registered"] for name, cause in sent]))
    raise typer.Exit(ABORTED if any(cause for _, cause in sent) else 0)
