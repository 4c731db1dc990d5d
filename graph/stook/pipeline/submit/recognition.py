"""Tells a provider whose file did not fit that it fits another profile, or that it is RDF."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

from stook.model.findings import Finding, Level
from stook.pipeline.submit.submission import UNNAMED
from stook.profile import Profile, bundled_names, load_profile
from stook.read import Input, Record, read_all
from stook.read.formats import rdf_syntax

_ITEMS_TRIED = 2500
_MOST_OF_THEM = 2 / 3
_FEWEST_FIELDS = 2
# Where no field is required by name, it takes a few that are known to tell anything.
_FEWEST_TELLING_FIELDS = 4
_MAY_FIT_ANOTHER = ("missing-column", "no-header", "no-records", "wrong-format")
_MAY_BE_RDF = (*_MAY_FIT_ANOTHER, "broken-json", "broken-xml")
_RDF = (
    "RDF can be checked against a profile's shapes if its file's name ends in {ending}, but it "
    "cannot be published. Send the table or the records that it was made from."
)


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
    fits = {profile: _fit(file, profile) for profile in [tried, *map(load_profile, bundled_names())]}
    best = max(fits, key=fits.__getitem__)
    if best.name == tried.name or fits[best] < (True, _FEWEST_FIELDS):
        return finding
    hint = f" The file looks like {best.spec.title} data."
    return replace(finding, message=finding.message + hint, suggestion=best.name)


def _fit(file: Input, profile: Profile) -> tuple[bool, int]:
    """Whether the first record has most of the required fields, and how many of its fields are known."""
    required = set(profile.layout.required)
    for item in islice(read_all([file], profile.layout, UNNAMED), _ITEMS_TRIED):
        if isinstance(item, Record):
            # A protocol's reader names columns that it has only hoped for.
            given = {*item.values} if profile.layout.protocol else {*item.columns, *item.values}
            if required:
                return len(required & given) > len(required) * _MOST_OF_THEM, len(given)
            return len(given) >= _FEWEST_TELLING_FIELDS, len(given)
        if isinstance(item, Finding) and item.code == "header-assumed":
            break
    return False, 0
