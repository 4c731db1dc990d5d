"""`stook profile`."""

import json as json_text
import shlex
from pathlib import Path
from typing import Annotated

import typer

from stook.model.findings import counted, printable
from stook_api.cli import options
from stook_api.cli.console import SOME_REJECTED, remark, table, write
from stook_api.cli.opening import opened

app = typer.Typer(help="List the profiles; draft and try one of your own.", no_args_is_help=True)


@app.command()
def new(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where to put it. The profile is named after it.")],
    file: Annotated[Path, typer.Option("--from", metavar="FILE", help="A provider's table or JSON.")],
    data: options.Data = options.DEFAULT_DATA,
    encoding: options.Encoding = None,
) -> None:
    """Draft a profile from a provider's file."""
    from stook.hub import profiles

    with opened(data) as service:
        draft = profiles.write_draft(service, folder, file, encoding)
    write(table(["Column", "Holds", "Published as"], [list(column) for column in draft.columns]))
    key = " and ".join(f'"{column}"' for column in draft.key)
    key = key or "made from all of a record's values, since no column identifies it"
    remark(printable(f"Drafted {folder} from {counted(draft.records, 'record')}. The key is {key}."))
    remark(printable(f"Next: stook profile try {shlex.quote(str(file))} --profile {shlex.quote(_as_folder(folder))}"))


def _as_folder(folder: Path) -> str:
    """A bare name would be taken for the bundled profile, if there is one of that name."""
    return str(folder) if len(folder.parts) > 1 else f"./{folder}"


@app.command("try")
def try_(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A provider's file.")],
    profile: options.Profile,
    record: Annotated[int, typer.Option(min=1, metavar="N", help="Which record to show, counted from 1.")] = 1,
    data: options.Data = options.DEFAULT_DATA,
    json: options.AsJson = False,
    encoding: options.Encoding = None,
) -> None:
    """Show one record as it is read, repaired and published. Nothing is stored."""
    from stook.hub import profiles

    with opened(data) as service:
        trial = profiles.try_record(service, profile, file, number=record, encoding=encoding)
    write(profiles.trial_as_json(trial) if json else profiles.trial_as_text(trial))
    raise typer.Exit(0 if trial.accepted else SOME_REJECTED)


@app.command("list")
def list_(data: options.Data = options.DEFAULT_DATA, json: options.AsJson = False) -> None:
    """List the bundled profiles, and those of the hub's public sources."""
    from stook.hub import profiles

    with opened(data) as service:
        offered = profiles.offered(service)
    if json:
        keys = {"name", "title", "description", "formats"}
        listed = [each.spec.model_dump(include=keys) | {"bundled": each.files.is_bundled} for each in offered]
        write([json_text.dumps(listed), "\n"])
    else:
        rows = [[each.name, each.spec.title, ", ".join(each.spec.formats), each.spec.description] for each in offered]
        write(table(["Profile", "Title", "Reads", "Description"], rows))
