"""A report in a file, between the process that made it and the one that shows it."""

import base64
import json
from pathlib import Path

from stook.pipeline.report.log import FindingLog
from stook.pipeline.report.outcome import Counts, Report


def keep_report(report: Report, path: Path) -> None:
    findings = report.findings if isinstance(report.findings, FindingLog) else FindingLog(report.findings)
    with path.open("wb") as file:
        file.write(json.dumps(report.summary() | {"base_url": report.base_url}).encode() + b"\n")
        file.writelines(base64.b64encode(chunk) + b"\n" for chunk in findings.chunks())


def kept_report(path: Path) -> Report:
    with path.open("rb") as file:
        summary = json.loads(file.readline())
        findings = FindingLog.from_chunks(map(base64.b64decode, file))
    return Report(**summary | {"counts": Counts(**summary["counts"]), "findings": findings})
