"""The text of `--help`. Typer's own lists the commands in one heap, and names values by their Python types."""

import inspect
import shutil
import textwrap
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Literal, get_args, get_origin, get_type_hints

import typer
from typer.core import TyperArgument, TyperCommand, TyperGroup, TyperOption

from stook.model import bundled
from stook_api.cli.tasks import FIRST_STEPS, TASKS, examples_of

if TYPE_CHECKING:
    from typer._click import Context

_WIDEST_PAGE, _NARROWEST_PAGE = 100, 60
_WIDEST_TERM = 26
_PLACEHOLDERS = {Path: "FILE", int: "N"}
_PROFILE_FILES = ("profile.yml", "network.json")

Entry = tuple[str, str]
"""A term, and what it means."""


class ExplainedCommand(TyperCommand):
    def collect_usage_pieces(self, ctx: "Context") -> list[str]:
        arguments = (each for each in self.params if isinstance(each, TyperArgument))
        required = (each for each in self.params if isinstance(each, TyperOption) and each.required)
        return [*map(_in_usage, arguments), *map(self._term, required), "[OPTIONS]"]

    def get_help(self, ctx: "Context") -> str:
        sections: dict[str, list[Entry]] = {"Arguments": [], "Options": []}
        for each in self.params:
            if isinstance(each, TyperArgument) and not each.hidden:
                sections["Arguments"].append((_placeholder(each), self._meaning(each)))
            elif isinstance(each, TyperOption) and not each.hidden:
                sections.setdefault(each.rich_help_panel or "Options", []).append(
                    (self._term(each), self._meaning(each))
                )
        takes_profile = any(each.name == "profile" for each in self.params)
        return _page(
            self.get_usage(ctx),
            _paragraphs(self.help),
            *_lists(sections),
            _profiles() if takes_profile else "",
            _lines("Examples", examples_of(_name(ctx))),
        )

    def _term(self, option: TyperOption) -> str:
        flags = ", ".join([*option.opts, *option.secondary_opts])
        if option.is_flag:
            return flags
        kinds = self._kinds(option)
        if _choices(kinds):
            return f"{flags} {option.metavar or 'NAME'}"
        placeholder = next((word for kind, word in _PLACEHOLDERS.items() if kind in kinds), "TEXT")
        return f"{flags} {option.metavar or placeholder}"

    def _meaning(self, parameter: TyperArgument | TyperOption) -> str:
        sentences = [parameter.help or ""]
        if choices := _choices(self._kinds(parameter)):
            sentences.append(f"One of: {', '.join(choices)}.")
        if parameter.default not in (None, "") and not isinstance(parameter.default, bool):
            sentences.append(f"Default: {parameter.default}.")
        elif parameter.default is True:
            sentences.append(f"Default: {parameter.opts[0]}.")
        if parameter.envvar:
            sentences.append(f"The variable {parameter.envvar} also sets it.")
        return " ".join(filter(None, sentences))

    def _kinds(self, parameter: TyperArgument | TyperOption) -> list[object]:
        return list(_parts_of(get_type_hints(self.callback)[str(parameter.name)]))


class ExplainedGroup(TyperGroup):
    def collect_usage_pieces(self, ctx: "Context") -> list[str]:
        return ["COMMAND", "..."]

    def get_help(self, ctx: "Context") -> str:
        name = _name(ctx)
        opening = self.get_usage(ctx), _paragraphs(self.help)
        closing = f"`{name} COMMAND --help` explains a command, and gives examples."
        if ctx.parent:
            commands = _lists({"Commands": [self._entry(command) for command in self.commands]})
            return _page(*opening, *commands, _lines("Examples", examples_of(name)), closing)
        sections = {task: [self._entry(command) for command in commands] for task, commands in TASKS.items()}
        sections["Options"] = [("--version", "Show Stook's version."), ("--help", "Show this page.")]
        return _page(*opening, *_lists(sections), _profiles(), _lines("Examples", FIRST_STEPS), closing)

    def _entry(self, name: str) -> Entry:
        return name, inspect.cleandoc(self.commands[name].help or "").partition("\n\n")[0]


def explain(app: typer.Typer) -> None:
    """Gives these pages to every command that has been added to the app."""
    for command in app.registered_commands:
        command.cls = ExplainedCommand
    for group in app.registered_groups:
        group.cls = ExplainedGroup
        if group.typer_instance:
            explain(group.typer_instance)


def _name(ctx: "Context") -> str:
    return f"{_name(ctx.parent)} {ctx.info_name}" if ctx.parent else "stook"


def _placeholder(argument: TyperArgument) -> str:
    return argument.metavar or str(argument.name).upper() + ("" if argument.nargs == 1 else "...")


def _in_usage(argument: TyperArgument) -> str:
    return _placeholder(argument) if argument.required else f"[{_placeholder(argument)}]"


def _parts_of(annotation: object) -> Iterator[object]:
    """The annotation and all that it is made of: `list[Path] | None` holds `Path`."""
    yield annotation
    for part in get_args(annotation):
        yield from _parts_of(part)


def _choices(kinds: Sequence[object]) -> list[str]:
    return [str(choice) for kind in kinds if get_origin(kind) is Literal for choice in get_args(kind)]


def _profiles() -> str:
    """Only the folders are looked at, as loading a profile takes longer than help may."""
    names = sorted(path.parent.name for file in _PROFILE_FILES for path in bundled.MAPPINGS.glob(f"*/{file}"))
    text = f"{', '.join(names)}, or the folder of your own. `stook profile list` describes them."
    return _lines("Profiles", textwrap.wrap(text, _width() - 2))


def _page(*parts: str) -> str:
    return "\n\n".join(filter(None, parts))


def _paragraphs(text: str | None) -> str:
    return _page(*(textwrap.fill(each, _width()) for each in inspect.cleandoc(text or "").split("\n\n")))


def _lines(heading: str, lines: Sequence[str]) -> str:
    return "\n  ".join([f"{heading}:", *lines]) if lines else ""


def _lists(sections: dict[str, list[Entry]]) -> Iterator[str]:
    """The meanings of all sections start in one column. A term that is too wide for that has a line to itself."""
    widths = [len(term) for entries in sections.values() for term, _ in entries]
    column = max((width for width in widths if width <= _WIDEST_TERM), default=0) + 2
    for heading, entries in sections.items():
        lines = []
        for term, meaning in entries:
            wrapped = textwrap.wrap(meaning, _width() - column - 2, break_on_hyphens=False, break_long_words=False)
            beside = wrapped.pop(0) if wrapped and len(term) <= _WIDEST_TERM else ""
            lines.append(f"{term:{column}}{beside}".rstrip())
            lines += [" " * column + line for line in wrapped]
        yield _lines(heading, lines)


def _width() -> int:
    return max(_NARROWEST_PAGE, min(shutil.get_terminal_size().columns, _WIDEST_PAGE))
