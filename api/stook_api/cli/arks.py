"""`stook ark`."""

from typing import Annotated

import typer

import stook
from stook.model.findings import printable
from stook_api.cli import options
from stook_api.cli.console import ABORTED, remark, table, write
from stook_api.cli.opening import opened

ark = typer.Typer(help="List, forward and register ARKs, and withhold datasets.", no_args_is_help=True)

Project = Annotated[str, typer.Argument(help="The project's code.")]
Code = Annotated[str, typer.Argument(help="The expedition's code.")]
DatasetArk = Annotated[str, typer.Argument(metavar="ARK", help="The dataset's ARK, as `stook ark list` shows it.")]


@ark.command("list")
def list_arks(project: Project, code: Code, data: options.ExistingData = options.DEFAULT_DATA) -> None:
    """List the ARKs of an expedition, its entities and its datasets."""
    from stook.hub.accounts import OPERATOR
    from stook.hub.geome import expeditions

    with opened(data) as service:
        found = expeditions.described(service, OPERATOR, project, code)
    datasets, rows = {dataset.ark: dataset for dataset in found.datasets}, []
    for each in found.arks:
        if dataset := datasets.get(each.name):
            about_files = [_state(dataset), ", ".join(dataset.ignored)]
            rows.append([each.name, each.kind, " ".join(dataset.files), each.doi, each.web_address, *about_files])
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
    tell_of_files([dataset])


@ark.command()
def forward(
    name: Annotated[str, typer.Argument(metavar="ARK", help="The ARK, as `stook ark list` shows it.")],
    url: Annotated[str, typer.Argument(help="Where it is to lead. Leave it out to end the forwarding.")] = "",
    data: options.ExistingData = options.DEFAULT_DATA,
) -> None:
    """Give an ARK a web address to lead to, or take it away."""
    from stook.hub.geome import expeditions

    with opened(data) as service:
        expeditions.forward(service, name, url)


@ark.command()
def register(data: options.ExistingData = options.DEFAULT_DATA) -> None:
    """Send EZID what it does not know yet. The server does so by itself."""
    from stook.hub.geome import expeditions

    with opened(data) as service:
        sent = expeditions.register_arks(service)
    rows = []
    for each in sent:
        success = "withdrawn" if each.is_withdrawal else "registered"
        rows.append([each.name, each.failure or success])
    write(table(["ARK", "result"], rows))
    raise typer.Exit(ABORTED if any(each.failure for each in sent) else 0)


def _state(dataset: "stook.Dataset") -> str:
    if dataset.withheld:
        return "withheld"
    return "public" if dataset.public else "private"


def tell_of_files(datasets: "list[stook.Dataset]") -> None:
    for dataset in datasets:
        files = f"{dataset.ark} ({', '.join(dataset.files)})"
        if dataset.withheld:
            remark(printable(f"{files} is withheld from outsiders; `stook ark release` changes that."))
        elif dataset.public and dataset.ignored:
            unread = f"{files} is public, with what Stook did not read: {', '.join(dataset.ignored)}."
            remark(printable(f"{unread} `stook ark withhold` keeps it from outsiders."))
