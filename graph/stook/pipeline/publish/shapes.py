"""The shapes of the public sources' profiles, and of the hub's own checks, in a graph of their own.

A bundled shape keeps its IRI. Any other gets one from the hub, since two profiles, or two versions of one, may use one
IRI for different shapes.
"""

import hashlib
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from urllib.parse import quote

from stook.model import bundled, terms
from stook.model.addresses import BUNDLED_SHAPES, HUB, SHAPES_GRAPH, check_shape
from stook.model.codes import MEANINGS
from stook.model.namespaces import local_name
from stook.model.predicates import LABEL
from stook.model.property_paths import Graph, graph_of
from stook.model.terms import TYPE, TermText, iri_of, literal, named
from stook.profile import Profile
from stook.profile.shacl.shapes import UNNAMED
from stook.profile.shacl.structure import FIRST, REST, sh
from stook.storage.kept_profiles import kept_profile
from stook.storage.ledger import descriptions, statements
from stook.storage.ledger.connection import Ledger
from stook.storage.ledger.sources import SourceEntry

_OWNER = "shapes"
_CHECKS = "checks"
_DIGEST_DIGITS = 12
_NOT_IN_A_NAME = re.compile(r"[^\w-]", re.ASCII)


def publish_shapes(ledger: Ledger, public: Sequence[SourceEntry]) -> None:
    """An owner's name says what its statements were made from, so only a new owner needs any work."""
    versions = {source.profile_version for source in public} | ({_CHECKS} if public else set())
    wanted = {f"{_OWNER} {version} {bundled_digest()}": version for version in versions}
    held = descriptions.owners(ledger, _OWNER)
    for owner in held - wanted.keys():
        statements.restate(ledger, owner, SHAPES_GRAPH, "")
    for owner in wanted.keys() - held:
        version = wanted[owner]
        triples = "".join(_checks()) if version == _CHECKS else published_shapes(kept_profile(ledger, version))
        statements.restate(ledger, owner, SHAPES_GRAPH, triples)


@cache
def bundled_digest() -> str:
    """It changes when a release changes the bundled shapes or the hub's checks."""
    return hashlib.sha256(repr((sorted(_bundled_texts()), MEANINGS)).encode()).hexdigest()[:_DIGEST_DIGITS]


def published_shapes(profile: Profile) -> str:
    names, document = published_names(profile), f"<{shapes_document(profile)}>"
    triples = [[names.get(s, s), p, _object(p, o, names)] for s, p, o in terms.split(profile.shapes.triples)]
    for own, published in names.items():
        if own != published and not own.startswith(("_:", "<urn:")):
            triples.append([published, named("dcterms:isVersionOf"), own])
    triples.append([document, LABEL, literal(f"The shapes of the profile {profile.name}")])
    return terms.as_stored("".join(f"{' '.join(triple)} .\n" for triple in triples))


@lru_cache(maxsize=64)
def published_names(profile: Profile) -> dict[TermText, TermText]:
    """The IRI of each shape and of each blank node. A blank node is named after the way to it."""
    graph, document = graph_of(profile.shapes.triples), shapes_document(profile)
    values = {value for about in graph.values() for objects in about.values() for value in objects}
    names: dict[TermText, TermText] = {}
    taken: Counter[str] = Counter()
    for node in graph:
        if node.startswith("<" + BUNDLED_SHAPES) and _is_as_bundled(profile):
            names[node] = node
        elif not (_is_blank(node) and node in values) and (_is_blank(node) or _is_of_shacl(node, graph)):
            name = _NOT_IN_A_NAME.sub("_", local_name(node.strip("<>")))
            taken[name] += 1
            names[node] = f"<{document}#{name}{f'~{taken[name]}' if taken[name] > 1 else ''}>"
    for node in list(names):
        _name_parts(node, graph, names)
    unreached = dict.fromkeys(node for node in (*graph, *sorted(values)) if _is_blank(node) and node not in names)
    return names | {node: f"<{document}#~{number}>" for number, node in enumerate(unreached, 1)}


def _name_parts(start: TermText, graph: Graph, names: dict[TermText, TermText]) -> None:
    waiting = [start]
    while waiting:
        node = waiting.pop()
        for predicate, values in graph.get(node, {}).items():
            for number, value in enumerate(values, 1):
                if _is_blank(value) and value not in names:
                    names[value] = _part_name(iri_of(names[node]), predicate, number)
                    waiting.append(value)


def _part_name(parent: str, predicate: TermText, number: int) -> TermText:
    """The cells of a list are numbered, as `storage.in1:2` is, so that a long list does not make long names."""
    if predicate != REST:
        return f"<{parent}.{_NOT_IN_A_NAME.sub('_', local_name(iri_of(predicate)))}{number}>"
    head, _, position = parent.rpartition(":")
    return f"<{head}:{int(position) + 1}>" if position.isdigit() else f"<{parent}:2>"


def _object(predicate: TermText, value: TermText, names: dict[TermText, TermText]) -> TermText:
    """A class that is also a shape stays the class where it is meant as one."""
    is_about_data = predicate in (TYPE, sh("class"), sh("targetClass"), sh("targetNode"), sh("hasValue"))
    return value if is_about_data and not _is_blank(value) else names.get(value, value)


def _is_blank(node: TermText) -> bool:
    return node.startswith(("_:", UNNAMED))


def _is_of_shacl(node: TermText, graph: Graph) -> bool:
    return any(predicate == FIRST or predicate.startswith(sh("").removesuffix(">")) for predicate in graph[node])


def shapes_document(profile: Profile) -> str:
    """The IRI under which the hub names what has no IRI to keep."""
    if _is_as_bundled(profile):
        return BUNDLED_SHAPES + quote(profile.name, safe="")
    digest = hashlib.sha256(profile.shapes.triples.encode()).hexdigest()[:_DIGEST_DIGITS]
    return f"{HUB}shapes/{quote(profile.name, safe='')}-{digest}"


def _is_as_bundled(profile: Profile) -> bool:
    return profile.files.is_bundled and all(text in _bundled_texts() for _, text in profile.files.shapes)


@cache
def _bundled_texts() -> frozenset[str]:
    return frozenset(path.read_text(encoding="utf-8") for path in bundled.SHAPES.glob("*.ttl"))


def _checks() -> Iterator[str]:
    """They have no target and no constraint: the hub itself makes these checks."""
    for code, meaning in MEANINGS.items():
        shape = f"<{check_shape(code)}>"
        yield f"{shape} {TYPE} {sh('Shape')} .\n"
        yield f"{shape} {named('stook:findingCode')} {literal(code)} .\n"
        yield f"{shape} {named('rdfs:comment')} {literal(meaning)} .\n"
