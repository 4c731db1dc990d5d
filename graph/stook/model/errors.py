"""The exception tree. A fault in a provider's data is a finding, not an exception."""

from stook.model.findings import Finding, Level


class StookError(Exception):
    """The base of every error that Stook raises on purpose.

    Its message may be shown on a page, so a flag or a command that would help goes in `on_command_line`.
    """

    def __init__(self, *args: object, on_command_line: str = "") -> None:
        super().__init__(*args)
        self.on_command_line = on_command_line

    def __str__(self) -> str:
        message = super().__str__()
        return f"{message}; {self.on_command_line}" if self.on_command_line else message


class UsageError(StookError):
    """An argument is wrong; nothing was done."""


class NotFoundError(UsageError):
    """An argument names something that the hub does not have."""


class GoneError(NotFoundError):
    """The hub once had the record, and it was removed."""


class ProfileError(UsageError):
    """A profile, its mapping or its shapes cannot be used."""

    def __init__(self, cause: str, file: str = "", line: int | None = None) -> None:
        place = f"{file}:{line}" if line else file
        super().__init__(f"{place}: {cause}" if place else cause)


class ConflictError(UsageError):
    """What is asked does not fit the state that something is in."""


class ForbiddenError(StookError):
    """The account may not do this."""


class TooOftenError(StookError):
    """Something was tried more often than its limit allows."""


class HubError(StookError):
    """The data folder cannot be read or written. The message is for the operator."""


class QueryError(StookError):
    """A query was refused or stopped. `code` says why, as docs/sparql.md lists."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(code, message)
        self.code = code

    def __str__(self) -> str:
        return str(self.args[1])


class FatalError(StookError):
    """Carries a fatal finding from where it arose to the submission, which turns it into a report."""

    def __init__(
        self,
        code: str,
        message: str,
        file: str | None = None,
        line: int | None = None,
        field: str | None = None,
        value: str | None = None,
    ) -> None:
        # An exception is pickled as its arguments.
        arguments = code, message, file, line, field, value
        super().__init__(*arguments)
        self.finding = Finding(Level.FATAL, code, message, file, line, field=field, value=value)

    def __str__(self) -> str:
        place = self.finding.place
        return f"{place}: {self.finding.message}" if place else self.finding.message


def for_a_page(error: StookError) -> str:
    """What someone who is not at the hub's command line is told of an error."""
    if isinstance(error, HubError):
        return "The hub's data cannot be reached just now. The server's log has the cause."
    return str(error.args[0]) if error.on_command_line else str(error)
