"""Stook: a linked-data hub for research-metadata federations.

The names in `__all__` are the public face. Every module is internal and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from stook.errors import GoneError, HubError, NotFoundError, ProfileError, QueryError, StookError, UsageError
from stook.findings import Finding, Level

if TYPE_CHECKING:
    from stook.hub import Hub
    from stook.overview import Harvest, Source
    from stook.report import Counts, Report

__all__ = [
    "Counts",
    "Finding",
    "GoneError",
    "Harvest",
    "Hub",
    "HubError",
    "Level",
    "NotFoundError",
    "ProfileError",
    "QueryError",
    "Report",
    "Source",
    "StookError",
    "UsageError",
]

# Imported on first use, so that `stook --help` and the query workers start without the engines.
_LATE = {"Counts": "report", "Hub": "hub", "Report": "report", "Harvest": "overview", "Source": "overview"}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _LATE:
            raise AttributeError(f"module 'stook' has no attribute {name!r}")
        return getattr(import_module(f"stook.{_LATE[name]}"), name)
