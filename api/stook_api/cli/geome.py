"""`stook project`, `stook expedition`, `stook ark`, `stook network` and `stook records`."""

import json
from contextlib import closing
from pathlib import Path
from typing import Annotated

import typer

import stook
from stook.findings import printable
from stook_api.cli import options
from stook_api.cli.console import ABORTED, can_ask, confirm, remark, table, write
from stook_api.cli.questions import confirm_removal, tell_how_to_undo

app = typer.Typer()
project = typer.Typer(help="Keep GEOME projects.", no_args_is_help=True)
expedition = typer.Typer(help="Keep a project's expeditions.", no_args_is_help=True)
ark = typer.Typer(help="List, forward and register ARKs.", no_args_is_help=True)

Project = Annotated[str, typer.Argument(help="The project's code.")]
Code = Annotated[str, typer.Argument(help="The expedition's code.")]
DatasetArk = Annotated[str, typer.Argument(metavar="ARK", help="The dataset's ARK, as `stook ark list` shows it.")]
Public = Annotated[bool | None, typer.Option("--public/--private", help="Whether outsiders see it.")]
Title = Annotated[str | None, typer.Option(help="Its title.")]


@app.command()
def network(file: Path, data: options.Data = options.DEFAULT_DATA) -> None:
    """Set the GEOME network configuration that the hub's projects supplement."""
    with stook.Hub(data) as hub:
        hub.geome.set_network(file)


@app.command()
def records(
    entity: str, query: Annotated[str, typer.Argument()] = "*", data: options.ExistingData = options.DEFAULT_DATA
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
        if public:
            for each in hub.geome.expeditions(code):
                _tell_of_files(hub.geome.datasets(code, each.code))
    with opened_desk(data) as desk:
        for name, account in named.items():
            if name in (without or ()):
                members.remove(desk, made.id, account, sources)
            else:
                members.add(desk, made.id, account, name == admin)
    write([f"The project {made.code} has the number {made.id}.\n"])


@project.command("list")
def list_projects(data: options.ExistingData = options.DEFAULT_DATA) -> None:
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
            project,
            code,
            title=title,
            visibility=None if public is None else "anyone" if public else "project members",
            metadata=options.pairs(metadata),
        )
        if public:
            _tell_of_files(hub.geome.datasets(project, code))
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


@ark.command("list")
def list_arks(project: Project, code: Code, data: options.ExistingData = options.DEFAULT_DATA) -> None:
    """List the ARKs of an expedition, its entities and its datasets."""
    from stook.geome import arks, datasets, projects
    from stook.service import Service

    with closing(Service(data)) as service, service.folder.reading() as ledger:
        held = projects.get(ledger, project, code).expedition
        rows = []
        for each in arks.of_expedition(ledger, held.id if held else 0):
            if each.kind == "dataset":
                dataset = datasets.of_ark(ledger, each)
                files = [_state(dataset), ", ".join(dataset.ignored)]
                rows.append([each.name, each.kind, " ".join(dataset.files), each.doi, each.web_address, *files])
            else:
                rows.append([each.name, each.kind, each.entity, each.doi, each.web_address])
    write(table(["ARK", "kind", "of", "DOI", "web address", "files", "not read"], rows))


@ark.command()
def withhold(name: DatasetArk, data: options.ExistingData = options.DEFAULT_DATA) -> None:
    """Keep a dataset's files from outsiders."""
    with stook.Hub(data) as hub:
        dataset = hub.geome.set_dataset(name, withheld=True)
    write([f"The files of {dataset.ark} are withheld.\n"])


@ark.command()
def release(name: DatasetArk, data: options.ExistingData = options.DEFAULT_DATA) -> None:
    """Let outsiders have a dataset's files, as long as each expedition with rows in them is public."""
    with stook.Hub(data) as hub:
        dataset = hub.geome.set_dataset(name, withheld=False)
    if dataset.public:
        write([f"The files of {dataset.ark} are public.\n"])
    else:
        write([f"The files of {dataset.ark} are released, but an expedition with rows in them keeps them back.\n"])
    _tell_of_files([dataset])


@ark.command()
def forward(
    name: str, url: Annotated[str, typer.Argument()] = "", data: options.ExistingData = options.DEFAULT_DATA
) -> None:
    """Give an ARK a web address to lead to, or take it away."""
    from stook.geome import keeping
    from stook.service import Service

    with closing(Service(data)) as service:
        keeping.forward(service, name, url)


@ark.command()
def register(data: options.ExistingData = options.DEFAULT_DATA) -> None:
    """Send EZID what it does not know yet. The server does so by itself."""
    from stook.geome import ezid
    from stook.service import Service

    with closing(Service(data)) as service:
        sent = list(ezid.register(service, now_due=True))
    write(table(["ARK", "result"], [[name, cause or "registered"] for name, cause in sent]))
    raise typer.Exit(ABORTED if any(cause for _, cause in sent) else 0)


def _state(dataset: "stook.Dataset") -> str:
    if dataset.withheld:
        return "withheld"
    return "public" if dataset.public else "private"


def _tell_of_files(datasets: "list[stook.Dataset]") -> None:
    for dataset in datasets:
        files = f"{dataset.ark} ({', '.join(dataset.files)})"
        if dataset.withheld:
            remark(printable(f"{files} is withheld from outsiders; `stook ark release` changes that."))
        elif dataset.public and dataset.ignored:
            unread = f"{files} is public, with what Stook did not read: {', '.join(dataset.ignored)}."
            remark(printable(f"{unread} `stook ark withhold` keeps it from outsiders."))
