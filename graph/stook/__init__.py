"""Stook: a linked-data hub for research-metadata federations.

The names in `__all__` are the public face. Every module is internal and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from stook.model.errors import GoneError, HubError, NotFoundError, ProfileError, QueryError, StookError, UsageError
from stook.model.findings import Finding, Level
from stook.model.garbage import collecting_seldom

if TYPE_CHECKING:
    from stook.federations.geome.datasets import Dataset
    from stook.federations.geome.projects import Expedition, Project
    from stook.hub.api import Hub
    from stook.hub.geome.api import Geome
    from stook.hub.overview import Harvest, Source
    from stook.pipeline.history.differences import Change
    from stook.pipeline.report import Counts, Report
    from stook.query.search.searching import Hit, Results
    from stook.storage.ledger.submissions import PastSubmission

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
    "Change": "pipeline.history.differences",
    "Counts": "pipeline.report",
    "Dataset": "federations.geome.datasets",
    "Expedition": "federations.geome.projects",
    "Geome": "hub.geome.api",
    "Harvest": "hub.overview",
    "Hit": "query.search.searching",
    "Hub": "hub.api",
    "PastSubmission": "storage.ledger.submissions",
    "Project": "federations.geome.projects",
    "Report": "pipeline.report",
    "Results": "query.search.searching",
    "Source": "hub.overview",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _LATE:
            raise AttributeError(f"module 'stook' has no attribute {name!r}")
        with collecting_seldom():
            return getattr(import_module(f"stook.{_LATE[name]}"), name)
