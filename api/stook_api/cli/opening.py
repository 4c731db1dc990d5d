"""Opening a hub for the commands that `stook.Hub` has no method for."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from stook.hub.service import Service


@contextmanager
def opened(data: Path) -> Iterator["Service"]:
    from stook.hub.service import Service

    with closing(Service(data)) as service:
        yield service
