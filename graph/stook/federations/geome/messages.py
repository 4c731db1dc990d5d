"""Findings in the groups that GEOME's clients show."""

from collections.abc import Iterable
from typing import Any

from stook.model.findings import Finding, Level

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
    "Invalid DataFormat": ("not-a-number", "not-a-boolean", "bad-date"),
    "Invalid parent identifier(s)": ("unknown-parent", "parent-rejected"),
    "Missing Photo file": ("missing-photo",),
    "Invalid fastq LibraryLayout": ("bad-library-layout",),
    "Invalid fastq filenames": ("bad-file-names",),
    "Invalid fastq metadata": ("bad-library",),
    "Unknown column(s)": ("unknown-field",),
}
_GROUP_OF = {code: group for group, codes in _GROUPS.items() for code in codes}


def grouped(findings: Iterable[Finding]) -> list[dict[str, Any]]:
    """Unlike GEOME's own, each message names its file, sheet and row."""
    found: dict[tuple[str, str | None], dict[str, dict[str, list[dict[str, Any]]]]] = {}
    for finding in (finding for finding in findings if finding.level is not Level.MESSAGE):
        lists = found.setdefault(((finding.record or "").partition(":")[0], finding.sheet), {})
        groups = lists.setdefault("warnings" if finding.level is Level.WARNING else "errors", {})
        message = {"message": f"{finding.place}: {finding.message}".removeprefix(": "), "row": finding.line}
        groups.setdefault(_GROUP_OF.get(finding.code, "Invalid file"), []).append(message)
    return [
        {key: value for key, value in (("entity", entity), ("sheetName", sheet)) if value}
        | {
            kind: [{"groupMessage": name, "messages": each} for name, each in groups.items()]
            for kind, groups in lists.items()
        }
        for (entity, sheet), lists in found.items()
    ]
