"""What passes between the workbench and the process that runs shapes against the store."""

from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from stook.hub.workbench.contents import FocusScope
from stook.model.limits import Limits
from stook.profile.shacl.planning import PlannedShape
from stook.profile.shacl.results import Result

NODES_AT_A_TIME = 100
"""To check this many focus nodes against one shape counts as one query."""


@dataclass(frozen=True)
class StoreOrder:
    store: Path
    name: str
    shapes: str
    planned: list[PlannedShape]
    prefixes: dict[str, str]
    scope: FocusScope
    limits: Limits


class Checked(NamedTuple):
    shape: str
    nodes: int
    results: list[Result]
