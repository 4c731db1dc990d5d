"""`stook project`, `stook expedition`, `stook network` and `stook records`."""

import json
from pathlib import Path
from typing import Annotated, Literal

import typer

import stook
from stook_api.cli import options
from stook_api.cli.arks import tell_of_files
from stook_api.cli.console import can_ask, confirm, table, write
from stook_api.cli.opening import opened
from stook_api.cli.questions import confirm_removal, tell_how_to_undo

app = typer.Typer()
project = typer.Typer(help="Add, list and remove projects, and set their members.", no_args_is_help=True)
expedition = typer.Typer(help="Add, list and remove a project's expeditions.", no_args_is_help=True)

Project = Annotated[str, typer.Argument(help="The project's code.")]
Code = Annotated[str, typer.Argument(help="The expedition's code.")]
Public = Annotated[bool | None, typer.Option("--public/--private", help="Whether outsiders see it.")]
_VISIBILITY: dict[bool | None, Literal["anyone", "project members"] | None] = {
    True: "anyone",
    False: "project members",
    None: None,
}
Title = Annotated[str | None, typer.Option(help="Its title.")]


@app.command()
def network(
    file: Annotated[Path, typer.Argument(help="The configuration, as JSON.")], data: options.Data = options.DEFAULT_DATA
) -> None:
    """Set the configuration that all projects build on."""
    with stook.Hub(data) as hub:
        hub.geome.set_network(file)


@app.command()
def records(
    entity: Annotated[str, typer.Argument(help="The kind of record, such as Event, Sample or Tissue.")],
    query: Annotated[str, typer.Argument(help="What the records must match.")] = "*",
    data: options.ExistingData = options.DEFAULT_DATA,
) -> None:
    """Find records with GEOME's query language, as JSON."""
    with stook.Hub(data) as hub:
        write([json.dumps(hub.geome.records(entity, query), ensure_ascii=False, indent=2), "\n"])


@project.command("add")
def add_project(
    code: Project,
    title: Title = None,
    description: Annotated[str | None, typer.Option(help="Its description.")] = None,
    public: Public = None,
    config: options.Config = None,
    admin: Annotated[str | None, typer.Option(metavar="ACCOUNT", help="Its one administrator.")] = None,
    member: Annotated[list[str] | None, typer.Option(metavar="ACCOUNT", help="A new member; may be repeated.")] = None,
    without: Annotated[list[str] | None, typer.Option(metavar="ACCOUNT", help="A member that leaves.")] = None,
    data: options.Data = options.DEFAULT_DATA,
) -> None:
    """Make a project, or change what is given."""
    from stook.hub import accounts
    from stook.hub.geome import projects

    joining, leaving = list(filter(None, [admin, *(member or ())])), without or []
    with opened(data) as service, stook.Hub(data) as hub:
        for name in (*joining, *leaving):
            accounts.named(service, name)  # A name that is wrong stops the command before it changes anything.
        made = hub.geome.set_project(code, title=title, description=description, public=public, config=config)
        for name in joining:
            projects.add_member(service, accounts.OPERATOR, made.id, name, as_admin=name == admin)
        for name in leaving:
            projects.remove_member(service, accounts.OPERATOR, made.id, name)
        if public:
            for each in hub.geome.expeditions(code):
                tell_of_files(hub.geome.datasets(code, each.code))
    write([f"The project {made.code} has the number {made.id}.\n"])


@project.command("list")
def list_projects(data: options.ExistingData = options.DEFAULT_DATA) -> None:
    """List the projects with their members."""
    from stook.hub.accounts import OPERATOR
    from stook.hub.geome import projects

    rows = []
    with opened(data) as service:
        for each in (context.project for context in projects.seen_by(service, OPERATOR)):
            members = projects.members_of(service, OPERATOR, each.id)
            names = (f"{one.name}*" if one.projects[each.id] else one.name for one in members)
            rows.append([str(each.id), each.code, "public" if each.public else "private", each.title, " ".join(names)])
    write(table(["number", "code", "state", "title", "members (*administrator)"], rows))


@project.command("remove")
def remove_project(code: Project, yes: options.Yes = False, data: options.ExistingData = options.DEFAULT_DATA) -> None:
    """Remove a project that has no expeditions, and erase those that were removed from it."""
    with stook.Hub(data) as hub:
        if can_ask(yes) and not hub.geome.expeditions(code):
            confirm(f"Remove the project {code}, and erase its removed expeditions? That cannot be undone.")
        hub.geome.remove_project(code)


@expedition.command("add")
def add_expedition(
    project: Project,
    code: Code,
    title: Title = None,
    public: Public = None,
    metadata: options.Metadata = None,
    data: options.ExistingData = options.DEFAULT_DATA,
) -> None:
    """Make an expedition, or change what is given."""
    with stook.Hub(data) as hub:
        made = hub.geome.set_expedition(
            project, code, title=title, visibility=_VISIBILITY[public], metadata=options.pairs(metadata)
        )
        if public:
            tell_of_files(hub.geome.datasets(project, code))
    write([f"The expedition {made.code} is the source {made.source}, for {made.visibility}.\n"])


@expedition.command("list")
def list_expeditions(project: Project, data: options.ExistingData = options.DEFAULT_DATA) -> None:
    """List a project's expeditions."""
    with stook.Hub(data) as hub:
        rows = [[each.code, each.source, each.visibility, each.title] for each in hub.geome.expeditions(project)]
    write(table(["code", "source", "seen by", "title"], rows))


@expedition.command("remove")
def remove_expedition(
    project: Project,
    code: Code,
    purge: options.Purge = False,
    yes: options.Yes = False,
    data: options.ExistingData = options.DEFAULT_DATA,
) -> None:
    """Remove an expedition with its records and files. For a time, `stook rollback` brings it back."""
    with stook.Hub(data) as hub:
        named = (each.source for each in hub.geome.expeditions(project) if each.code == code)
        source = next(named, f"{project}.{code}")
        if can_ask(yes):
            confirm_removal(hub, source, purge)
        removed = hub.geome.remove_expedition(project, code, purge=purge)
    write([f"Removed {code} with {removed:,} records.\n"])
    tell_how_to_undo(source, purge)
