"""Tells which profile files are of, and tells a provider whose file did not fit that it fits another, or is RDF."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from pathlib import PurePath
from typing import NamedTuple

from stook.model.errors import FatalError
from stook.model.findings import Finding, Level
from stook.pipeline.submit.submission import UNNAMED
from stook.profile import Profile, bundled_names, load_profile
from stook.read import Input, Record, chosen_tables, read_all
from stook.read.archives import files_in
from stook.read.content import is_workbook
from stook.read.dwca.members import loose_members, packed_members
from stook.read.encoding import decoded
from stook.read.formats import rdf_syntax
from stook.read.workbook import sheets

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
    has_named_sheet: bool = False
    has_own_required: bool = False
    """Whether those are in the file. A protocol's reader makes its own, which tells nothing."""
    known_fields: int = 0

    @property
    def is_good(self) -> bool:
        return self.is_readable and self.known_fields >= _FEWEST_FIELDS


def recognised(files: Sequence[Input], candidates: Iterable[Profile]) -> Profile:
    """The profile that the files fit best; of equals, the first. Raises FatalError if they fit none."""
    faults: list[Finding] = []
    fits = {each: _fit_of_sheets(files, each) if each.spec.sheets else _fit(files, each, faults) for each in candidates}
    if not any(fit.is_readable for fit in fits.values()):
        # A table that lacks a required column is still its profile's, whose check will say what it lacks.
        fits = {profile: _fit_of_headers(files, profile) for profile in fits}
    best = max(fits, key=fits.__getitem__)
    if fits[best].is_good or fits[best].known_fields >= _FEWEST_TELLING_FIELDS:
        return best
    if for_archives := next((each for each in fits if each.layout.archive and _is_archive(files)), None):
        return for_archives
    if fault := next((fault for fault in faults if fault.code in _UNREADABLE), None):
        raise FatalError(fault.code, fault.message, fault.file, fault.line)
    for file in files:
        _refuse_other_kinds(file)
    message = "It is not clear which profile this is for. Name one, and the check will say what does not fit."
    raise FatalError("wrong-format", message, files[0].name if len(files) == 1 else None)


def _refuse_other_kinds(file: Input) -> None:
    """Raises FatalError for what no profile can read, such as a PDF document or a zip archive of several files."""
    for each in files_in(file):
        if is_workbook(each):
            with sheets(each):
                continue
        decoded(each)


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
    if best.name == tried.name or not fits[best].is_good:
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
                has_most = len(required & given) > len(required) * _MOST_OF_THEM
                is_own = has_most and not profile.layout.protocol
                return _Fit(has_most, has_own_required=is_own, known_fields=len(given))
            return _Fit(len(given) >= _FEWEST_TELLING_FIELDS, known_fields=len(given))
        if isinstance(item, Finding) and item.code == "header-assumed":
            break
        if isinstance(item, Finding) and item.level is Level.FATAL:
            faults.append(item)
    return _Fit()


def _is_archive(files: Sequence[Input]) -> bool:
    """A Darwin Core Archive says that it is one, however few its columns."""
    with suppress(FatalError), packed_members(files[0]) as packed:
        members = packed or loose_members(files)
        return bool(members and members.meta)
    return False


def _fit_of_sheets(files: Sequence[Input], profile: Profile) -> _Fit:
    """For a profile that names its sheets, each of which has required columns of its own."""
    for sheet, fields in _headers(files, profile):
        required = set(profile.layout.required).intersection(profile.spec.sheets.get(sheet, ()))
        if required and len(required & fields) >= len(required) / 2:
            return _Fit(is_readable=True, has_named_sheet=True, known_fields=len(fields))
    return _Fit()


def _fit_of_headers(files: Sequence[Input], profile: Profile) -> _Fit:
    headers = list(_headers(files, profile))
    known = {field for _, fields in headers for field in fields}
    has_named_sheet = len(known) >= _FEWEST_TELLING_FIELDS and any(sheet in profile.spec.sheets for sheet, _ in headers)
    return _Fit(has_named_sheet=has_named_sheet, known_fields=len(known))


def _headers(files: Sequence[Input], profile: Profile) -> Iterator[tuple[str, set[str]]]:
    """Each table's known fields, with the name of its sheet or else of its file."""
    for file in files:
        with suppress(FatalError), chosen_tables(file, profile.layout) as tables:
            for table, header in tables.read:
                fields = set(filter(None, map(profile.layout.field_for, header.names)))
                if header.line:
                    yield table.sheet or PurePath(file.name).name.partition(".")[0], fields
