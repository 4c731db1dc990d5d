"""Making a source private or public. Call this while publishing."""

from dataclasses import replace

from stook.pipeline.publish.provenance import forget_provenance, record_provenance
from stook.storage.ledger import records, sources, submissions
from stook.storage.ledger.connection import Ledger


def set_private(ledger: Ledger, name: str, private: bool) -> None:
    source = sources.get(ledger, name)
    if source.private == private:
        return
    sources.save(ledger, replace(source, private=private))
    records.show(ledger, name, not private)
    for submission in submissions.history(ledger, name):
        if private:
            forget_provenance(ledger, submission.number)
        elif submission.status == "published":
            record_provenance(ledger, submission)
    if not private:
        submissions.redate_records(ledger, source, removed_too=True)
