"""Data goes to standard output, progress and remarks to standard error."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, NoReturn

import typer

from stook.progress import Progress

if TYPE_CHECKING:
    from stook import Report

SOME_REJECTED, WRONG_USAGE, ABORTED = 1, 2, 3


def write(pieces: Iterable[str | bytes]) -> None:
    for piece in pieces:
        sys.stdout.buffer.write(piece.encode(errors="backslashreplace") if isinstance(piece, str) else piece)
    sys.stdout.buffer.flush()


def remark(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def conclude(report: "Report", format: str) -> NoReturn:
    from stook.report.formats import REPORT_FORMATS

    write(REPORT_FORMATS[format].write(report))
    raise typer.Exit(exit_status(report))


def exit_status(report: "Report") -> int:
    return ABORTED if report.status == "aborted" else SOME_REJECTED if report.counts.rejected else 0


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """A bar on a terminal. Elsewhere only a wait is mentioned, since it may look like a hang."""
    if not sys.stderr.isatty():
        yield lambda step, done, total: None if done else remark(step)
        return
    from rich import progress
    from rich.console import Console

    columns = "{task.description}", progress.BarColumn(), "{task.completed:,}", progress.TimeElapsedColumn()
    with progress.Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        tasks: dict[str, progress.TaskID] = {}

        def update(step: str, done: int, total: int | None) -> None:
            if step not in tasks:
                for earlier in tasks.values():
                    bar.update(earlier, visible=False)
                tasks[step] = bar.add_task(step, total=total)
            bar.update(tasks[step], completed=done, visible=True)

        yield update
