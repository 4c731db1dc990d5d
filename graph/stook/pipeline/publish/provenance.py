"""A published submission as a PROV activity, at {base}submissions/{number}."""

from stook.model.addresses import HUB, PROVENANCE_GRAPH, source_iri
from stook.model.terms import TYPE, literal, named, typed
from stook.storage.ledger import sources, statements, submissions
from stook.storage.ledger.connection import Ledger
from stook.storage.ledger.submissions import PastSubmission

# A harvest may have thousands of pages. The ledger has the hashes of all.
_MOST_FILES = 100


def record_provenance(ledger: Ledger, submission: PastSubmission) -> None:
    if sources.is_private(ledger, submission.source):
        return
    submission = submissions.as_published(ledger, submission)
    iri = f"{HUB}submissions/{submission.number}"
    activity, agent, plan, association = (f"<{iri}{part}>" for part in ("", "#agent", "#profile", "#association"))
    triples = [
        (activity, "a", named("prov:Activity")),
        (activity, "rdfs:label", literal(f"{submission.action} {submission.source}")),
        (activity, "prov:startedAtTime", _start(ledger, activity, submission)),
        (activity, "prov:generated", f"<{iri}#state>"),
        (f"<{iri}#state>", "a", named("prov:Entity")),
        (f"<{iri}#state>", "prov:specializationOf", f"<{source_iri(submission.source)}>"),
        (activity, "prov:wasAssociatedWith", agent),
        (agent, "a", named("prov:Agent")),
        (agent, "rdfs:label", literal(submission.who)),
        (activity, "prov:qualifiedAssociation", association),
        (association, "prov:agent", agent),
        (association, "prov:hadPlan", plan),
        (plan, "a", named("prov:Plan")),
        (plan, "rdfs:label", literal(submission.profile)),
        (plan, "schema:version", literal(submission.profile_version)),
    ]
    for position, (name, digest) in enumerate(submission.files[:_MOST_FILES], 1):
        file = f"<{iri}#file-{position}>"
        triples += [(activity, "prov:used", file), (file, "a", named("prov:Entity"))]
        triples += [(file, "rdfs:label", literal(name)), (file, "schema:sha256", literal(digest))]
    text = "".join(f"{subject} {TYPE if name == 'a' else named(name)} {value} .\n" for subject, name, value in triples)
    statements.restate(ledger, _owner(submission.number), PROVENANCE_GRAPH, text)


def forget_provenance(ledger: Ledger, number: int) -> None:
    statements.restate(ledger, _owner(number), PROVENANCE_GRAPH, "")


def has_provenance(ledger: Ledger, number: int) -> bool:
    return any(statements.owned(ledger, _owner(number)))


def _start(ledger: Ledger, activity: str, submission: PastSubmission) -> str:
    """The time that is published stays, though the ledger's has since moved to when the submission showed."""
    published = statements.objects(ledger, activity, named("prov:startedAtTime"))
    return published[0] if published else typed(submission.at, "dateTime")


def _owner(number: int) -> str:
    return f"submission {number}"
