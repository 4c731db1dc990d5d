"""What is said about a column or key that the profile does not know."""

from collections.abc import Iterable, Iterator
from difflib import get_close_matches

from stook.model.findings import Finding, Level, quoted
from stook.read.records import Item, Layout, folded

_CODE = "unknown-field"
_LEAST_LIKENESS = 0.8
_MOST_NAMES_LISTED = 500


def unknown_field(name: str, layout: Layout, file: str, line: int, sheet: str | None = None) -> Finding:
    suggestion = _nearest_field(name, layout) if layout.unknown_level is Level.WARNING else None
    message = f"{quoted(name)} is not a field of this profile and was ignored."
    if suggestion:
        message += f" Did you mean {suggestion}?"
    return Finding(layout.unknown_level, _CODE, message, file, line, field=name, sheet=sheet, suggestion=suggestion)


class UnknownFields:
    """For a reader that meets names record by record: one finding for each name, where it is first met."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._met: set[str] = set()
        self._new: list[Finding] = []

    def note(self, name: str, file: str, line: int) -> None:
        if name not in self._met and self._layout.report_unknown:
            self._met.add(name)
            self._new.append(unknown_field(name, self._layout, file, line))

    def take_findings(self) -> list[Finding]:
        new, self._new = self._new, []
        return new


def named_once(items: Iterable[Item]) -> Iterator[Item]:
    """A submission's items, in which each unknown field is named once: by its warning, or in one closing message."""
    warned: set[str] = set()
    expected: dict[str, Finding] = {}
    for item in items:
        if not (isinstance(item, Finding) and item.code == _CODE and item.field):
            yield item
        elif item.level is Level.MESSAGE:
            expected.setdefault(item.field, item)
        elif item.field not in warned:
            warned.add(item.field)
            yield item
    if expected:
        yield _summary(expected)


def _summary(findings: dict[str, Finding]) -> Finding:
    if len(findings) == 1:
        return next(iter(findings.values()))
    names = sorted(findings, key=str.casefold)
    listed = ", ".join(map(quoted, names[:_MOST_NAMES_LISTED]))
    if len(names) > _MOST_NAMES_LISTED:
        listed += f" and {len(names) - _MOST_NAMES_LISTED:,} more"
    files = {finding.file for finding in findings.values()}
    message = f"These are not fields of this profile, and were ignored: {listed}."
    return Finding(Level.MESSAGE, _CODE, message, files.pop() if len(files) == 1 else None)


def _nearest_field(name: str, layout: Layout) -> str | None:
    fields = {folded(spelling): field for spelling, field in layout.fields.items()}
    near = get_close_matches(folded(name), fields, n=1, cutoff=_LEAST_LIKENESS)
    return fields[near[0]] if near else None
