"""What is said about a column or key that the profile does not know."""

from difflib import get_close_matches

from stook.model.findings import Finding, Level, quoted
from stook.read.records import Layout, folded

_LEAST_LIKENESS = 0.8


def unknown_field(name: str, layout: Layout, file: str, line: int, sheet: str | None = None) -> Finding:
    fields = {folded(spelling): field for spelling, field in layout.fields.items()}
    near = get_close_matches(folded(name), fields, n=1, cutoff=_LEAST_LIKENESS)
    suggestion = fields[near[0]] if near else None
    message = f"{quoted(name)} is not a field of this profile and was ignored."
    if suggestion:
        message += f" Did you mean {suggestion}?"
    return Finding(Level.WARNING, "unknown-field", message, file, line, field=name, sheet=sheet, suggestion=suggestion)
