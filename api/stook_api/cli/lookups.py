"""`stook lookup`."""

from pathlib import Path
from typing import Annotated

import typer

import stook
from stook_api.cli import options
from stook_api.cli.console import conclude

app = typer.Typer(help="Load a list of institutes or taxa to check records against.", no_args_is_help=True)


@app.command()
def load(
    name: Annotated[str, typer.Argument(help="Which list it is: wiews, for FAO's institutes, or taxa.")],
    file: Annotated[Path, typer.Argument(help="The list's file. For taxa, it may be a folder or an archive.")],
    data: options.Data = options.DEFAULT_DATA,
    json: options.AsJson = False,
    encoding: options.Encoding = None,
) -> None:
    """Replace a list with the one in a file."""
    with stook.Hub(data) as hub:
        conclude(hub.load_lookup(name, file, encoding=encoding), "json" if json else "text")
