"""The flags and commands that answer a finding. A finding's own message has none, since it may be shown on a page."""

from stook.model.findings import Finding, Level
from stook.pipeline.report.outcome import Report
from stook.pipeline.submit.recognition import suggested_profile

_BY_CODE = {
    "bad-encoding": "--encoding names the file's encoding.",
    "encoding-guessed": "--encoding names the file's encoding.",
    "lookup-not-loaded": "`stook lookup load` loads a list.",
    "missing-metadata": "--metadata marker=NAME names the marker.",
    "source-would-shrink": "--allow-shrink lets the records go.",
}
_GAPS_OF_A_HARVEST = ("call-failed", "file-cut-off", "file-missing", "list-incomplete")
_MISFITS_OF_A_SHEET = ("missing-column", "no-header")
_UNAUTHORISED = "401"


def command_line_advice(finding: Finding, report: Report) -> str:
    """Empty for a finding that no flag or command has to do with."""
    if profile := suggested_profile(finding):
        return f"try --profile {profile}."
    if finding.code in _GAPS_OF_A_HARVEST and finding.level is Level.WARNING:
        return f"`stook harvest {report.source} --accept-loss` accepts a loss that is real."
    if finding.code == "harvest-failed" and finding.value == _UNAUTHORISED:
        return "`stook source add` takes the token's variable as --token-variable."
    if finding.code == "harvest-adjusted" and finding.suggestion:
        return f"add the source again with --metadata-prefix {finding.suggestion}."
    if finding.code in _MISFITS_OF_A_SHEET and report.profile == "geome":
        return "--config names a project's configuration."
    return _BY_CODE.get(finding.code, "")
