"""The `stook` command. Commands import the library when they run, so that `--help` is quick."""

import atexit
import gc
import os
import sys
from typing import Annotated

import typer

from stook.model.errors import QueryError, StookError, UsageError
from stook.model.findings import printable
from stook_api.cli import (
    accounts,
    arks,
    examples,
    geome,
    history,
    lookups,
    profiles,
    reading,
    serving,
    shapes,
    sources,
    submitting,
    upkeep,
)
from stook_api.cli.console import ABORTED, WRONG_USAGE, write
from stook_api.cli.help_pages import ExplainedGroup, explain

app = typer.Typer(
    cls=ExplainedGroup,
    help="Stook checks the records of research collections, and publishes them as linked data.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for commands in (submitting, reading, history, shapes, geome, serving, upkeep, examples):
    app.add_typer(commands.app)
app.add_typer(sources.harvesting)
app.add_typer(sources.app, name="source")
app.add_typer(lookups.app, name="lookup")
app.add_typer(profiles.app, name="profile")
app.add_typer(geome.project, name="project")
app.add_typer(geome.expedition, name="expedition")
app.add_typer(arks.ark, name="ark")
app.add_typer(accounts.account, name="account")
app.add_typer(accounts.token, name="token")
app.add_typer(accounts.client, name="client")
explain(app)


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        write([f"stook {version('stook')}\n"])
        raise typer.Exit


@app.callback()
def _before_any_command(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, is_eager=True)] = False,
) -> None:
    pass


def main() -> None:
    # Python would otherwise end by searching all that was imported for cycles, which takes a tenth of a second.
    atexit.register(gc.freeze)
    try:
        app(prog_name="stook")
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except StookError as error:
        print("stook:", *map(printable, str(error).split("\n")), file=sys.stderr)
        sys.exit(_exit_status(error))


def _exit_status(error: StookError) -> int:
    """A query that was refused is wrong usage; one that was stopped by a limit or a fault is not."""
    is_refused_query = isinstance(error, QueryError) and error.code.endswith(("bad-query", "refused", "acceptable"))
    return WRONG_USAGE if isinstance(error, UsageError) or is_refused_query else ABORTED
