"""Tells a provider whose file did not fit that it fits another profile."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice

from stook.errors import FatalError
from stook.findings import Finding, Level
from stook.profile import Profile, bundled_names, load_profile
from stook.read import Input, Record, read

_FILES_TRIED = 3
_ITEMS_TRIED = 2500


def other_profile_hints(files: Sequence[Input], tried: Profile) -> Iterator[Finding]:
    for file in files[:_FILES_TRIED]:
        best = max([tried, *map(load_profile, bundled_names())], key=lambda profile: _fit(file, profile))
        fits, known = _fit(file, best)
        if best.name != tried.name and fits and known > 1:
            message = f"The file looks like {best.spec.title} data: try --profile {best.name}."
            yield Finding(Level.FATAL, "wrong-profile", message, file.name, suggestion=best.name)


def _fit(file: Input, profile: Profile) -> tuple[bool, int]:
    """Whether the first record has most of the required fields, and how many of its fields are known."""
    required = set(profile.layout.required)
    with suppress(FatalError):
        for item in islice(read(file, profile.layout), _ITEMS_TRIED):
            if isinstance(item, Record):
                return len(required & set(item.columns)) > len(required) * 2 / 3, len(item.columns)
            if item.code == "header-assumed":
                break
    return False, 0
