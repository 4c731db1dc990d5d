"""`stook examples`."""

from pathlib import Path
from typing import Annotated

import typer

from stook.model.findings import counted, printable
from stook_api.cli.console import write

app = typer.Typer()


@app.command()
def examples(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where to put them. The manual calls it examples.")],
) -> None:
    """Write the manual's invented example files to a folder.

    No file is overwritten. If you have changed one of them there, the command names it and writes nothing.
    """
    from stook.hub.demo import copy_examples

    count = copy_examples(folder)
    outcome = f"Wrote {counted(count, 'file')} to {folder}" if count else f"The examples are already in {folder}"
    write([printable(outcome), "\n"])
