"""Tells which profile files are of, and tells a provider whose file did not fit that it fits another, or is RDF."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from stook.model.errors import FatalError
from stook.model.findings import Finding, Level
from stook.pipeline.submit.submission import UNNAMED
from stook.profile import Profile, bundled_names, load_profile
from stook.read import Input, Record, chosen_tables, read_all
from stook.read.formats import rdf_syntax

_ITEMS_TRIED = 2500
_MOST_OF_THEM = 2 / 3
_FEWEST_FIELDS = 2
# Where no field is required by name, it takes a few that are known to tell anything.
_FEWEST_TELLING_FIELDS = 4
_MAY_FIT_ANOTHER = ("missing-column", "no-header", "no-records", "wrong-format")
_MAY_BE_RDF = (*_MAY_FIT_ANOTHER, "broken-json", "broken-xml")
# These stop a file from being read whatever the profile.
_UNREADABLE = ("bad-encoding", "broken-json", "broken-xml", "empty-file", "oai-error", "over-limit", "unreadable-file")
_RDF = (
    "RDF can be checked against a profile's shapes if its file's name ends in {ending}, but it "
    "cannot be published. Send the table or the records that it was made from."
)


class _Fit(NamedTuple):
    """How well files fit a profile. The greater is the better."""

    is_readable: bool = False
    """Whether the first record has most of the required fields."""
    known_fields: int = 0


def recognised(files: Sequence[Input], candidates: Iterable[Profile]) -> Profile:
    """The profile that the files fit best; of equals, the first. Raises FatalError if they fit none."""
    faults: list[Finding] = []
    fits = {profile: _fit(files, profile, faults) for profile in candidates}
    if not any(fit.is_readable for fit in fits.values()):
        # A table that lacks a required column is still its profile's, whose check will say what it lacks.
        fits = {profile: _Fit(False, _known_columns(files, profile)) for profile in fits}
    best = max(fits, key=fits.__getitem__)
    if fits[best] >= _Fit(True, _FEWEST_FIELDS) or fits[best].known_fields >= _FEWEST_TELLING_FIELDS:
        return best
    if fault := next((fault for fault in faults if fault.code in _UNREADABLE), None):
        raise FatalError(fault.code, fault.message, fault.file, fault.line)
    message = "It is not clear which profile this is for. Name one, and the check will say what does not fit."
    raise FatalError("wrong-format", message, files[0].name if len(files) == 1 else None)


def with_hint(finding: Finding, files: Sequence[Input], tried: Profile) -> Finding:
    """A fatal finding, which also names the profile that its file fits, if that is another."""
    file = next((file for file in files if finding.file in (file.name, None)), None)
    if file is None or finding.code not in _MAY_BE_RDF:
        return finding
    if syntax := rdf_syntax(file):
        advice = f"The file is {syntax.name}. {_RDF.format(ending=syntax.ending)}"
        if syntax.format in tried.layout.formats:
            # It was read as records too, and what was wrong with those still holds.
            return replace(finding, message=f"{finding.message} {advice}")
        return replace(finding, code="wrong-format", message=advice, line=None)
    return _with_other_profile(finding, file, tried) if finding.code in _MAY_FIT_ANOTHER else finding


def suggested_profile(finding: Finding) -> str | None:
    """The profile that `with_hint` has found the file to fit."""
    return finding.suggestion if finding.level is Level.FATAL and finding.code in _MAY_FIT_ANOTHER else None


def _with_other_profile(finding: Finding, file: Input, tried: Profile) -> Finding:
    fits = {profile: _fit([file], profile, []) for profile in [tried, *map(load_profile, bundled_names())]}
    best = max(fits, key=fits.__getitem__)
    if best.name == tried.name or fits[best] < _Fit(True, _FEWEST_FIELDS):
        return finding
    hint = f" The file looks like {best.spec.title} data."
    return replace(finding, message=finding.message + hint, suggestion=best.name)


def _fit(files: Sequence[Input], profile: Profile, faults: list[Finding]) -> _Fit:
    """Goes by the first record. The fatal findings before it are added to `faults`."""
    required = set(profile.layout.required)
    for item in islice(read_all(files, profile.layout, UNNAMED), _ITEMS_TRIED):
        if isinstance(item, Record):
            # A protocol's reader names columns that it has only hoped for.
            given = {*item.values} if profile.layout.protocol else {*item.columns, *item.values}
            if required:
                return _Fit(len(required & given) > len(required) * _MOST_OF_THEM, len(given))
            return _Fit(len(given) >= _FEWEST_TELLING_FIELDS, len(given))
        if isinstance(item, Finding) and item.code == "header-assumed":
            break
        if isinstance(item, Finding) and item.level is Level.FATAL:
            faults.append(item)
    return _Fit()


def _known_columns(files: Sequence[Input], profile: Profile) -> int:
    fields: set[str | None] = set()
    for file in files:
        with suppress(FatalError), chosen_tables(file, profile.layout) as tables:
            names = (name for _, header in tables.read if header.line for name in header.names)
            fields.update(map(profile.layout.field_for, names))
    return len(fields - {None})
