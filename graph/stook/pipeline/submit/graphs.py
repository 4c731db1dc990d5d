"""Checks a file that is already RDF against a profile's shapes. The whole graph is held in memory."""

from collections.abc import Iterator, Sequence
from pathlib import PurePath

import pyoxigraph as ox

from stook.model import terms
from stook.model.addresses import HUB, rebased
from stook.model.errors import FatalError
from stook.model.findings import Constraint, Finding, Level, quoted
from stook.model.namespaces import SCHEMA, SCHEMA_HTTPS, local_name
from stook.model.terms import TermText
from stook.pipeline.judge.faults import Fault, one_for_each_cell
from stook.pipeline.report import Counts, FindingLog, Report
from stook.profile import Profile
from stook.profile.shacl.engines import Engine, Result, validator
from stook.profile.shacl.shapes import Shape
from stook.profile.shacl.wording import TELLING_FIRST, explain
from stook.read import Input
from stook.read.content import open_bytes, too_large

_EXTENSIONS = {".ttl": "ttl", ".nt": "nt", ".nq": "nq", ".trig": "trig", ".rdf": "rdf", ".jsonld": "jsonld"}


def are_graphs(files: Sequence[Input], profile: Profile) -> bool:
    """To a profile that reads XML, an .rdf file is a provider's record, not a graph that is already lifted."""
    not_graphs = (None, ox.RdfFormat.RDF_XML) if "xml" in profile.layout.formats else (None,)
    return not any(_rdf_format(file) in not_graphs for file in files)


def _rdf_format(file: Input) -> ox.RdfFormat | None:
    extension = _EXTENSIONS.get(PurePath(file.name.lower().removesuffix(".gz")).suffix)
    return ox.RdfFormat.from_extension(extension) if extension else None


def validate_graph(files: Sequence[Input], profile: Profile, engine: Engine) -> Report:
    """The nodes of the shapes' target classes count as the records."""
    try:
        triples = "".join(dict.fromkeys(triple for file in files for triple in _triples(file)))
    except FatalError as error:
        return Report("aborted", Counts(), [error.finding], profile.name)
    name = files[0].name if len(files) == 1 else None
    classes = profile.shapes.target_classes
    records = {s for s, p, o in terms.split(triples) if p == terms.TYPE and o in classes}
    findings = FindingLog(graph_findings(validator(profile.shapes.triples, engine)(triples), profile, name))
    if classes and not records:
        message = f"No node has a class that the shapes check: {', '.join(sorted(classes))}."
        findings.append(Finding(Level.FATAL, "no-records", message, name))
        return Report("aborted", Counts(), findings, profile.name)
    faulty = {finding.constraint.focus for finding in findings if finding.level is Level.ERROR and finding.constraint}
    rejected = {node if node in records or "#" not in node else node.partition("#")[0] + ">" for node in faulty}
    read = len(records | rejected)
    return Report("validated", Counts(read, read - len(rejected), len(rejected)), findings, profile.name)


def _triples(file: Input) -> Iterator[str]:
    size = 0
    with open_bytes(file) as stream:
        try:
            for quad in ox.parse(stream, _rdf_format(file), base_iri="urn:stook:file/", rename_blank_nodes=True):
                written = (str(term) for term in quad.triple)
                triple = " ".join(t.replace(SCHEMA_HTTPS, SCHEMA, 1) if t[0] == "<" else t for t in written)
                if (size := size + len(triple)) > file.limits.max_graph_characters:
                    raise too_large(file, "max_graph_characters", "The graph's length as N-Triples")
                yield triple + " .\n"
        except SyntaxError as error:
            raise FatalError("broken-rdf", f"The RDF is broken: {error.msg}.", file.name, error.lineno) from None


def graph_findings(results: list[Result], profile: Profile, file: str | None, base: str = HUB) -> Iterator[Finding]:
    """SHACL results as findings. There is no provider's cell to name, so each names its node."""
    by_focus: dict[str, list[Fault]] = {}
    for result in results:
        by_focus.setdefault(result.focus, []).append(_fault(result, profile, base))
    for focus, faults in sorted(by_focus.items()):
        for fault in one_for_each_cell(faults, ()):
            yield _finding(fault, rebased(focus, base), file)


def _fault(result: Result, profile: Profile, base: str) -> Fault:
    shape = profile.shapes.by_iri.get(result.shape) or Shape(result.shape)
    value = result.term and terms.parse_term(rebased(result.term, base)).text
    return Fault(
        level=shape.level,
        field="/".join(local_name(terms.iri_of(step)) for step in shape.path) or None,
        wording=explain(result.component, shape, value),
        value=value,
        constraint=Constraint(result.focus, result.shape, result.component, shape.path, result.term),
        order=(*TELLING_FIRST, result.component).index(result.component),
    )


def _finding(fault: Fault, focus: TermText, file: str | None) -> Finding:
    code, phrase, suggestion = fault.wording
    subject = " ".join(filter(None, [fault.field, fault.value and quoted(fault.value), "of", focus]))
    hint = f" Did you mean {suggestion}?" if suggestion else ""
    return Finding(
        level=fault.level,
        code=code,
        message=f"{subject} {phrase}.{hint}",
        file=file,
        record=terms.parse_term(focus).text,
        field=fault.field,
        value=fault.value,
        suggestion=suggestion.value if suggestion else None,
        constraint=fault.constraint,
    )
