"""Drafts a profile from a provider's table or JSON. What it cannot be sure of stays text under a term of its own."""

import re
from dataclasses import dataclass

from stook.profile.draft.keys import key_columns
from stook.profile.draft.plan import plan_for
from stook.profile.draft.roles import recognised
from stook.profile.draft.survey import survey
from stook.profile.draft.writing import written
from stook.profile.files import bundled_names
from stook.profile.normalise.text import fold
from stook.read import Input


@dataclass(frozen=True)
class Draft:
    files: dict[str, str]
    """The text of each file by its name."""
    records: int
    columns: list[tuple[str, str, str]]
    """Each column's name, what it was taken to hold, and the property that it is published under."""
    key: list[str]
    """The columns that identify a record; none, if only all its values together do."""


def draft(file: Input, title: str) -> Draft:
    """Raises FatalError if the file cannot be read."""
    found = survey(file)
    roles = recognised(found.columns)
    key = key_columns(found, roles.get("name"))
    plan = plan_for(found, roles, key)
    return Draft(
        files=written(plan, found, name=_profile_name(title), title=title),
        records=found.count,
        columns=[(field.column.header, field.holds, field.predicate) for field in plan.fields],
        key=[column.header for column in key],
    )


def _profile_name(title: str) -> str:
    name = "-".join(re.findall("[a-z0-9_]+", fold(title)))
    return name if name[:1].isalpha() and name not in bundled_names() else f"own-{name}".rstrip("-")
