"""Findings in the groups that GEOME's clients show."""

from collections.abc import Iterable

from stook.model.findings import Finding, Level
from stook.model.values import JsonObject

_GROUPS = {
    "Missing column(s)": ("missing-value", "missing-column"),
    "Missing column from group": ("missing-in-group",),
    "Dependent column value check": ("missing-dependent",),
    "Unique value constraint did not pass": ("duplicate-key", "duplicate-value"),
    "Unapproved value(s)": ("not-in-vocabulary",),
    "Invalid number format": ("out-of-range",),
    "Number outside of range": ("min-above-max",),
    "Value constraint did not pass": ("bad-format",),
    "Invalid URL": ("bad-url",),
    "Non-valid URI characters": ("bad-identifier",),
    "Invalid DataFormat": ("not-a-number", "not-a-boolean", "bad-date", "ambiguous-value", "implausible-date"),
    "Invalid parent identifier(s)": ("unknown-parent", "parent-rejected"),
    "Missing Photo file": ("missing-photo",),
    "Invalid fastq LibraryLayout": ("bad-library-layout",),
    "Invalid fastq filenames": ("bad-file-names",),
    "Invalid fastq metadata": ("bad-library",),
    "Unknown column(s)": ("unknown-field",),
}
_GROUP_OF = {code: group for group, codes in _GROUPS.items() for code in codes}


def grouped(findings: Iterable[Finding]) -> list[JsonObject]:
    """An entry for each entity and sheet. Unlike GEOME's own, each message names its file, sheet and row."""
    entries: dict[tuple[str, str | None], JsonObject] = {}
    for finding in findings:
        if finding.level is Level.MESSAGE:
            continue
        entity = (finding.record or "").partition(":")[0]
        heading = {key: value for key, value in (("entity", entity), ("sheetName", finding.sheet)) if value}
        entry = entries.setdefault((entity, finding.sheet), heading)
        groups = entry.setdefault("warnings" if finding.level is Level.WARNING else "errors", [])
        message = f"{finding.place}: {finding.message}" if finding.place else finding.message
        group = _group_named(_GROUP_OF.get(finding.code, "Invalid file"), groups)
        group["messages"].append({"message": message, "row": finding.line})
    return list(entries.values())


def _group_named(name: str, groups: list[JsonObject]) -> JsonObject:
    """It is added if it is new."""
    for group in groups:
        if group["groupMessage"] == name:
            return group
    groups.append({"groupMessage": name, "messages": []})
    return groups[-1]
