"""The report as an `sh:ValidationReport` in Turtle.

Findings that no shape made, such as a repeated key, are results too, with `stook:HubConstraintComponent`.
"""

from collections.abc import Iterator

from stook.model import terms
from stook.model.addresses import document_iri, rebased
from stook.model.findings import Finding, Level
from stook.model.namespaces import PREFIXES
from stook.pipeline.report.outcome import Report
from stook.profile.shacl.shapes import SEVERITIES, UNNAMED

_OWN_KEYS = {"code": "findingCode", "file": "file", "sheet": "sheet", "field": "field", "value": "givenValue"}


def as_turtle(report: Report) -> Iterator[str]:
    yield "".join(f"@prefix {prefix}: <{PREFIXES[prefix]}> .\n" for prefix in ("sh", "stook"))
    yield f"\n[] a sh:ValidationReport ;\n  sh:conforms {'false' if report.findings else 'true'}"
    for finding in report.findings:
        pairs = " ;\n".join(f"    {name} {value}" for name, value in _result(finding, report.source))
        yield rebased(f" ;\n  sh:result [\n{pairs}\n  ]", report.base_url)
    yield " .\n"


def _result(finding: Finding, source: str | None) -> Iterator[tuple[str, str]]:
    yield "a", "sh:ValidationResult"
    yield "sh:resultSeverity", SEVERITIES.get(finding.level, SEVERITIES[Level.ERROR])
    yield "sh:resultMessage", terms.literal(finding.message)
    if result := finding.constraint:
        yield "sh:focusNode", result.focus
        yield "sh:sourceConstraintComponent", f"sh:{result.component}ConstraintComponent"
        yield "sh:sourceShape", "[]" if result.shape.startswith((UNNAMED, "_:")) else result.shape
        if result.path:
            yield "sh:resultPath", f"({' '.join(result.path)})" if result.path[1:] else result.path[0]
        if result.term:
            yield "sh:value", result.term
    else:
        record = finding.record and f"<{document_iri(source or '_', finding.record)}>"
        yield "sh:focusNode", record or terms.literal(finding.place)
        yield "sh:sourceConstraintComponent", "stook:HubConstraintComponent"
    for key, name in _OWN_KEYS.items():
        if value := getattr(finding, key):
            yield f"stook:{name}", terms.literal(value)
    if finding.line:
        yield "stook:line", str(finding.line)
