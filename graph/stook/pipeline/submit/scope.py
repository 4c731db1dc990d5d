"""For a profile whose files say which source they are, as a national inventory's code does."""

from dataclasses import replace
from itertools import chain

from stook.model.addresses import checked_source_name
from stook.model.errors import UsageError
from stook.model.findings import Finding, Level
from stook.pipeline.judge import JudgeContext, judge
from stook.pipeline.submit.submission import UNNAMED, Scope, Submission
from stook.read import Record
from stook.storage.ledger import sources
from stook.storage.ledger.connection import Ledger


def scoped(submission: Submission, ledger: Ledger) -> Submission:
    """The submission with the source that its first record names, or with the reason why it cannot go on."""
    field = submission.profile.spec.source
    if field is None:
        return submission
    records = (item for item in submission.items() if isinstance(item, Record))
    first = next((record for record in records if _names_source(record, field)), None)
    if first is None:
        return submission
    column, line = first.locate(field)
    context = JudgeContext(
        profile=submission.profile,
        source=UNNAMED,
        engine=submission.engine,
        limits=submission.limits,
        keep_documents=False,
        lookups={},
    )
    (verdict,) = judge([first], context)
    for finding in verdict.findings:
        if finding.level is Level.ERROR and finding.field == column:
            return replace(submission, refusal=replace(finding, level=Level.FATAL))
    value = str(verdict.compared[field])
    held = {source.name: source.scope for source in sources.public_sources(ledger)}
    name = submission.source
    if name == UNNAMED:
        name = next((name for name, scope in held.items() if scope == value), value)
    others = {option.value for shape in submission.profile.field_shapes.get(field, []) for option in shape.options}
    for owner in chain([held.get(name)], others & {name.upper()}):
        if owner not in (None, value):
            message = f"The file's {column} is {value}, but the source {name} is for {owner}."
            refusal = Finding(
                Level.FATAL,
                "wrong-source",
                message,
                file=first.file,
                line=line,
                field=column,
                value=value,
                sheet=first.sheet,
            )
            return replace(submission, source=name, refusal=refusal)
    try:
        return replace(submission, source=checked_source_name(name), scope=Scope(field, value, first))
    except UsageError as error:
        return replace(submission, refusal=Finding(Level.FATAL, "wrong-source", f"{error}.", first.file, line))


def _names_source(record: Record, field: str) -> bool:
    # The cells of a line that is too long may have shifted.
    shifted = any(finding.level is Level.ERROR for finding in record.findings)
    return bool(str(record.values.get(field, "")).strip()) and not shifted
