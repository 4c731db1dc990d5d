"""The options that several commands share."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from stook_api.cli.opening import opened

DEFAULT_DATA = Path("stook-data")

# The headings under which help lists some options.
_CATALOGUE = "Options that describe the source, and are kept until given again"
GEOME = "Options for GEOME"
_RARE = "Options that are seldom needed"


def holding_a_hub(data: Path) -> Path:
    """Refuses a folder that holds no hub, so that a mistyped one is not made into a hub."""
    with opened(data) as service:
        service.require_hub()
    return data


Data = Annotated[Path, typer.Option(envvar="STOOK_DATA", metavar="DIR", help="The hub's data folder.")]
ExistingData = Annotated[
    Path, typer.Option(envvar="STOOK_DATA", metavar="DIR", help="The hub's data folder.", callback=holding_a_hub)
]
Yes = Annotated[bool, typer.Option("--yes", help="Do not ask, even on a terminal.")]
Purge = Annotated[bool, typer.Option("--purge", help="Erase it at once, so that no rollback can bring it back.")]
KeepLastGood = Annotated[
    bool | None,
    typer.Option(
        "--keep-last-good/--no-keep-last-good",
        help="From now on, let a record that is rejected keep the version that was last accepted.",
    ),
]
Files = Annotated[list[Path], typer.Argument(metavar="FILE...", help="The provider's files.")]
Profile = Annotated[str, typer.Option(metavar="PROFILE", help="The rules that the records follow.")]
AsJson = Annotated[bool, typer.Option("--json", help="Write JSON.")]
BaseUrl = Annotated[str | None, typer.Option(envvar="STOOK_BASE_URL", metavar="URL", help="The hub's public address.")]
Store = Annotated[
    str | None,
    typer.Option(
        envvar="STOOK_STORE", metavar="URL", help="An external SPARQL store for the graph.", rich_help_panel=_RARE
    ),
]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Check the records on this Dask cluster.", rich_help_panel=_RARE)
]
Engine = Annotated[Literal["shacl", "pyshacl"] | None, typer.Option(help="The SHACL engine.", rich_help_panel=_RARE)]
Encoding = Annotated[str | None, typer.Option(metavar="NAME", help="The encoding of text that is not UTF-8.")]
AllowShrink = Annotated[
    bool, typer.Option("--allow-shrink", help="Go ahead even if over half of the source would be removed.")
]
ReportFormat = Annotated[
    Literal["text", "json", "csv", "turtle", "html", "xlsx"], typer.Option(help="The report's form.")
]
Host = Annotated[str, typer.Option(metavar="ADDRESS", help="The address to listen on.")]
Port = Annotated[int, typer.Option(min=0, max=65535, help="The port to listen on; 0 takes a free one.")]
Output = Annotated[
    Path | None, typer.Option("--output", "-o", metavar="FILE", help="Write here, not to standard output.")
]
Title = Annotated[str | None, typer.Option(help="The source's title in the catalogue.", rich_help_panel=_CATALOGUE)]
Description = Annotated[str | None, typer.Option(help="Its description.", rich_help_panel=_CATALOGUE)]
Provider = Annotated[str | None, typer.Option(help="The organisation that provides it.", rich_help_panel=_CATALOGUE)]
Licence = Annotated[str | None, typer.Option(help="Its licence, preferably as a URL.", rich_help_panel=_CATALOGUE)]
Contact = Annotated[
    str | None,
    typer.Option(
        help="Whom to ask about it: 'Name <address>', an e-mail address or a URL.", rich_help_panel=_CATALOGUE
    ),
]
Keywords = Annotated[
    list[str] | None, typer.Option("--keyword", help="A keyword for it; may be repeated.", rich_help_panel=_CATALOGUE)
]
Homepage = Annotated[str | None, typer.Option(metavar="URL", help="Its home page.", rich_help_panel=_CATALOGUE)]
Source = Annotated[str, typer.Argument(metavar="SOURCE", help="The source's name.")]
Project = Annotated[str | None, typer.Option(metavar="CODE", help="The project.", rich_help_panel=GEOME)]
Expedition = Annotated[str | None, typer.Option(metavar="CODE", help="The expedition.", rich_help_panel=GEOME)]
Network = Annotated[
    Path | None, typer.Option(metavar="FILE", help="The network's configuration.", rich_help_panel=GEOME)
]
Config = Annotated[
    Path | None, typer.Option(metavar="FILE", help="The project's configuration.", rich_help_panel=GEOME)
]
Reload = Annotated[
    bool, typer.Option("--reload", help="Also delete the records that the sheets lack.", rich_help_panel=GEOME)
]
Metadata = Annotated[
    list[str] | None,
    typer.Option(metavar="NAME=VALUE", help="A fact about the expedition; may be repeated.", rich_help_panel=GEOME),
]


def pairs(given: list[str] | None) -> dict[str, str]:
    for text in given or ():
        if "=" not in text:
            raise typer.BadParameter(f"{text!r} is not NAME=VALUE")
    return dict(text.split("=", 1) for text in given or ())
