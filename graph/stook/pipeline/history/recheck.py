"""Runs a profile's shapes, as they are now, over the records that a source holds."""

from dataclasses import replace
from itertools import islice

from stook.model.addresses import document_iri
from stook.model.findings import Level
from stook.model.progress import Progress
from stook.model.terms import iri_of
from stook.pipeline.report import Counts, FindingLog, Report
from stook.pipeline.submit.graphs import graph_findings
from stook.profile import Profile
from stook.profile.shacl.engines import Engine, validator
from stook.storage.ledger import records, sources
from stook.storage.ledger.connection import Ledger, setting

_BATCH = 1000


def recheck(ledger: Ledger, source: str, profile: Profile, engine: Engine, progress: Progress) -> Report:
    """Changes nothing. A record counts as rejected if it would be on its next submission."""
    total, base = sources.get(ledger, source).records, setting(ledger, "base_url")
    validate, held = validator(profile.shapes.triples, engine), records.live(ledger, source)
    findings, read, rejected = FindingLog(), 0, 0
    while batch := list(islice(held, _BATCH)):
        keys = {document_iri(source, key): key for _, key, _ in batch}
        faulty = set()
        results = validate("".join(document.triples + document.shared for _, _, document in batch))
        for finding in graph_findings(results, profile, None, base):
            focus = iri_of(finding.constraint.focus) if finding.constraint else ""
            key = keys.get(focus.partition("#")[0])
            findings.append(replace(finding, record=key or finding.record))
            if key and finding.level is Level.ERROR:
                faulty.add(key)
        read, rejected = read + len(batch), rejected + len(faulty)
        progress("Checking", read, total)
    return Report("validated", Counts(read, read - rejected, rejected), findings, profile.name, source, base_url=base)
