"""Data goes to standard output, progress and remarks to standard error."""

import json
import shutil
import sys
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import IO, TYPE_CHECKING, NoReturn

import typer

import stook
from stook.model.errors import UsageError
from stook.model.findings import printable
from stook.model.progress import Progress

if TYPE_CHECKING:
    from stook import Report

# The exit statuses.
SOME_REJECTED = 1
WRONG_USAGE = 2
ABORTED = 3


def write(pieces: Iterable[str | bytes], to: IO[bytes] | None = None) -> None:
    to = to or sys.stdout.buffer
    for piece in pieces:
        to.write(piece.encode(errors="backslashreplace") if isinstance(piece, str) else piece)
    to.flush()


def deliver(pieces: Iterable[str | bytes], output: Path | None, binary_name: str | None = None) -> None:
    """To the file that was asked for, or to standard output. What would garble a terminal goes to `binary_name`."""
    if _goes_to_standard_output(output, binary_name):
        return write(pieces)
    # Gathered first, since the output may replace the very file that it is made from.
    with tempfile.TemporaryFile() as whole:
        write(pieces, whole)
        whole.seek(0)
        try:
            with (output or Path(str(binary_name))).open("wb" if output else "xb") as file:
                shutil.copyfileobj(whole, file)
        except OSError as error:
            advice = "name another file with --output" if output else "end the command with > and a file's name"
            raise UsageError(f"cannot write {error.filename}: {error.strerror}; {advice}") from None
    return remark(f"Wrote {output or binary_name}")


def _goes_to_standard_output(output: Path | None, binary_name: str | None) -> bool:
    return output is None and not (binary_name and sys.stdout.isatty())


def table(header: list[str], rows: list[list[str]]) -> Iterator[str]:
    lines = [[printable(cell) for cell in row] for row in [header, *rows]]
    widths = [max(len(line[column]) for line in lines if column < len(line)) for column in range(len(header))]
    return ("  ".join(map(str.ljust, line, widths)).rstrip() + "\n" for line in lines)


def remark(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def can_ask(yes: bool) -> bool:
    """Only a person at a terminal is asked, so that scripts go on."""
    return not yes and sys.stdin.isatty() and sys.stderr.isatty()


def confirm(question: str) -> None:
    if not typer.confirm(printable(question), err=True):
        remark("Nothing was changed.")
        raise typer.Exit(ABORTED)


def conclude(report: "Report", format: str, output: Path | None = None) -> NoReturn:
    """Writes a report, and ends the command with the exit status that fits it."""
    from stook.output.reports import REPORT_FORMATS, conclusion

    binary_name = "report.xlsx" if format == "xlsx" else None
    deliver(REPORT_FORMATS[format].write(report), output, binary_name)
    if not _goes_to_standard_output(output, binary_name):
        remark(printable(conclusion(report)))
    raise typer.Exit(exit_status(report))


def exit_status(report: "Report") -> int:
    if report.status == "aborted":
        return ABORTED
    return SOME_REJECTED if report.counts.rejected else 0


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """A bar on a terminal. Elsewhere only a wait is mentioned, since it may look like a hang."""
    if not sys.stderr.isatty():
        yield _remark_on_a_wait
        return
    from rich import progress
    from rich.console import Console

    columns = "{task.description}", progress.BarColumn(), "{task.completed:,}", progress.TimeElapsedColumn()
    with progress.Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        tasks: dict[str, progress.TaskID] = {}

        def update(step: str, done: int, total: int | None) -> None:
            if step not in tasks:
                tasks[step] = bar.add_task(step, total=total)
            bar.update(tasks[step], completed=done)

        yield update


def _remark_on_a_wait(step: str, done: int, total: int | None) -> None:
    if not done:
        remark(step)


def conclude_all(reports: "Sequence[stook.Report]", as_json: bool) -> NoReturn:
    """Ends with a line for each source's report, and the gravest of their statuses."""
    if as_json:
        write([json.dumps([report.as_dict() for report in reports]), "\n"])
    else:
        write(map(_outcome, reports))
    raise typer.Exit(max(map(exit_status, reports), default=0))


def _outcome(report: "stook.Report") -> str:
    from stook.output.reports import command_line_advice, conclusion

    fatal = (finding for finding in report.findings if finding.level is stook.Level.FATAL)
    causes = "".join(f" {finding.message} {command_line_advice(finding, report)}".rstrip() for finding in fatal)
    return printable(f"{report.source}: {conclusion(report)}{causes}") + "\n"
