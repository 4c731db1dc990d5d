"""What ends a harvest, and how its cause is told."""

from stook.model.errors import FatalError, HubError, StookError, for_a_page
from stook.model.full_disk import is_full_disk


class HarvestError(FatalError):
    """A harvest cannot go on."""

    def __init__(self, message: str, value: str | None = None) -> None:
        super().__init__("harvest-failed", message, value=value)


class PassingError(HarvestError):
    """A failure that may be gone at the next try."""

    wait: float = 0
    """The seconds that the server has asked us to wait."""


def as_fatal(error: BaseException) -> FatalError:
    if isinstance(error, FatalError):
        return error
    if is_full_disk(error):
        return HarvestError("The harvest failed: the disk is full.")
    if isinstance(error, MemoryError):
        return HarvestError("The harvest ran out of memory.")
    if isinstance(error, TimeoutError):
        return HarvestError(f"The harvest timed out: {error!r}")
    if isinstance(error, StookError):
        # Even a fault of the hub's own is named, since a harvest may run where no log is kept.
        cause = str(error) if isinstance(error, HubError) else for_a_page(error)
        return HarvestError(f"The harvest failed: {cause.rstrip('.')}.")
    return HarvestError(f"The harvest failed unexpectedly: {type(error).__name__}: {error}")
