"""The report as an `sh:ValidationReport` in Turtle.

Findings that no shape made, such as a repeated key, are results too, with `stook:HubConstraintComponent`. Their source
shape stands for the hub's check.
"""

from collections.abc import Iterator
from functools import lru_cache
from urllib.parse import quote

from stook.model import terms
from stook.model.addresses import check_shape, document_iri, rebased
from stook.model.findings import Constraint, Finding, Level
from stook.model.namespaces import PREFIXES
from stook.pipeline.report.outcome import Report
from stook.profile import bundled_names, bundled_profile
from stook.profile.shacl.shapes import SEVERITIES, UNNAMED

_OWN_KEYS = {"code": "findingCode", "file": "file", "sheet": "sheet", "field": "field", "value": "givenValue"}


def as_turtle(report: Report) -> Iterator[str]:
    yield "".join(f"@prefix {prefix}: <{PREFIXES[prefix]}> .\n" for prefix in ("sh", "stook"))
    yield f"\n[] a sh:ValidationReport ;\n  sh:conforms {'false' if report.findings else 'true'}"
    for finding in report.findings:
        pairs = " ;\n".join(f"    {name} {value}" for name, value in _result(finding, report))
        yield rebased(f" ;\n  sh:result [\n{pairs}\n  ]", report.base_url)
    yield " .\n"


def _result(finding: Finding, report: Report) -> Iterator[tuple[str, str]]:
    yield "a", "sh:ValidationResult"
    yield "sh:resultSeverity", SEVERITIES.get(finding.level, SEVERITIES[Level.ERROR])
    yield "sh:resultMessage", terms.literal(finding.message)
    yield from _of_shape(finding.constraint) if finding.constraint else _of_check(finding, report)
    for key, name in _OWN_KEYS.items():
        if value := getattr(finding, key):
            yield f"stook:{name}", terms.literal(value)
    if finding.line:
        yield "stook:line", str(finding.line)


def _of_shape(result: Constraint) -> Iterator[tuple[str, str]]:
    is_own = result.component.startswith("<")
    yield "sh:focusNode", result.focus
    yield "sh:sourceConstraintComponent", result.component if is_own else f"sh:{result.component}ConstraintComponent"
    yield "sh:sourceShape", "[]" if result.shape.startswith((UNNAMED, "_:")) else result.shape
    if result.path:
        yield "sh:resultPath", _path(result.path)
    if result.term:
        yield "sh:value", result.term


def _of_check(finding: Finding, report: Report) -> Iterator[tuple[str, str]]:
    record = finding.record and f"<{document_iri(report.source or '_', finding.record)}>"
    yield "sh:focusNode", record or terms.literal(finding.place)
    yield "sh:sourceConstraintComponent", "stook:HubConstraintComponent"
    yield "sh:sourceShape", f"<{check_shape(finding.code)}>"
    if finding.field:
        yield "sh:resultPath", _path_of_column(report.profile, finding.field)


@lru_cache(maxsize=1024)
def _path_of_column(profile_name: str, column: str) -> str:
    """The path that a bundled profile's shapes give the column's field. Any other column stands for itself."""
    if profile_name in bundled_names():
        profile = bundled_profile(profile_name)
        shapes = profile.field_shapes.get(profile.layout.field_for(column) or "", [])
        if shapes := sorted((shape for shape in shapes if shape.path), key=lambda shape: not shape.targeted):
            return _path(shapes[0].path)
    return f"<urn:stook:column:{quote(column, safe='', errors='replace')}>"


def _path(steps: tuple[str, ...]) -> str:
    return f"({' '.join(steps)})" if steps[1:] else steps[0]
