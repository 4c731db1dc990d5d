"""Stook: a linked-data hub for research-metadata federations.

The names in `__all__` are the public face. Every module is internal and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from stook.errors import GoneError, HubError, NotFoundError, ProfileError, QueryError, StookError, UsageError
from stook.findings import Finding, Level

if TYPE_CHECKING:
    from stook.geome.datasets import Dataset
    from stook.geome.face import Geome
    from stook.geome.projects import Expedition, Project
    from stook.history.differences import Change
    from stook.hub import Hub
    from stook.ledger.submissions import PastSubmission
    from stook.overview import Harvest, Source
    from stook.report import Counts, Report
    from stook.search.searching import Hit, Results

__all__ = [
    "Change",
    "Counts",
    "Dataset",
    "Expedition",
    "Finding",
    "Geome",
    "GoneError",
    "Harvest",
    "Hit",
    "Hub",
    "HubError",
    "Level",
    "NotFoundError",
    "PastSubmission",
    "ProfileError",
    "Project",
    "QueryError",
    "Report",
    "Results",
    "Source",
    "StookError",
    "UsageError",
]

# Imported on first use, so that `stook --help` and the query workers start without the engines.
_LATE = {
    "Change": "history.differences",
    "Counts": "report",
    "Dataset": "geome.datasets",
    "Expedition": "geome.projects",
    "Geome": "geome.face",
    "Harvest": "overview",
    "Hit": "search.searching",
    "Hub": "hub",
    "Project": "geome.projects",
    "PastSubmission": "ledger.submissions",
    "Report": "report",
    "Results": "search.searching",
    "Source": "overview",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _LATE:
            raise AttributeError(f"module 'stook' has no attribute {name!r}")
        return getattr(import_module(f"stook.{_LATE[name]}"), name)
