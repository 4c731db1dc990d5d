"""RDF terms as N-Triples text, the form in which triples travel from mapping to store.

A block of triples is a string of lines. Split it at "\\n" only: `str.splitlines` also breaks at
characters that a literal may hold.
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple, TypeAlias

import pyoxigraph as ox

from stook.model.addresses import HUB
from stook.model.namespaces import RDF, XSD, expand

TermText: TypeAlias = str
"""One term in N-Triples syntax, such as `<http://schema.org/name>` or `"wheat"@en`."""

TYPE = f"<{RDF}type>"

_ESCAPE = re.compile(r"\\(?:u([0-9A-Fa-f]{4})|U([0-9A-Fa-f]{8})|(.))")
_ESCAPED = {"n": "\n", "r": "\r", "t": "\t", "b": "\b", "f": "\f"}
_TYPED = re.compile(r'"([^"\\\n]*+)"\^\^<([^>]+)>(?= \.\n)')
_ALREADY_STORED = {
    XSD + "decimal": re.compile(r"0|-?(?:[1-9][0-9]{0,17}|0(?=\.))(?:\.[0-9]{0,17}[1-9])?"),
    XSD + "integer": re.compile(r"0|-?[1-9][0-9]*"),
    XSD + "date": re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}"),
}
_LONGEST_CACHED = 100
# Oxigraph holds a decimal with this many digits after the point.
_DECIMAL_DIGITS = 18
_NOTHING = ox.NamedNode("urn:nothing")


class Unread(str):
    """A value that a normaliser could not read. It is lifted as plain text, so the shapes see the fault."""

    code: str
    reason: str

    def __new__(cls, text: str, code: str = "", reason: str = "") -> "Unread":
        value = super().__new__(cls, text)
        value.code, value.reason = code, reason
        return value


class Term(NamedTuple):
    """A term taken apart. For an IRI, `text` is the IRI."""

    text: str
    is_literal: bool = False
    datatype: str | None = None
    language: str | None = None


def literal(text: str, suffix: str = "") -> str:
    if "\\" in text or '"' in text or "\n" in text or "\r" in text:
        text = text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n").replace("\r", "\\r")
    if "<" in text:
        text = text.replace("<" + HUB, "\\u003C" + HUB)
    return f'"{text}"{suffix}'


def typed(value: object, datatype: str) -> str:
    return literal(str(value), f"^^<{XSD}{datatype}>")


def named(name: str) -> str:
    """The term for a prefixed name such as `schema:name`."""
    return f"<{expand(name)}>"


def iri_of(term: str) -> str:
    """The IRI that a term in angle brackets stands for."""
    return term[1:-1]


def is_iri(text: str) -> bool:
    """Whether a provider's text can stand as an IRI."""
    try:
        ox.NamedNode(text)
    except ValueError:
        return False
    return not text.startswith(HUB)


def parse_term(term: str) -> Term:
    if not term.startswith('"'):
        return Term(iri_of(term) if term.startswith("<") else term)
    end = term.rindex('"')
    text, suffix = term[1:end], term[end + 1 :]
    if "\\" in text:
        text = _ESCAPE.sub(_unescaped, text)
    if suffix.startswith("@"):
        return Term(text, True, language=suffix[1:])
    datatype = iri_of(suffix.removeprefix("^^"))
    return Term(text, True, datatype if datatype not in ("", XSD + "string") else None)


def _unescaped(match: re.Match[str]) -> str:
    short, long, character = match.groups()
    return _ESCAPED.get(character, character) if character else chr(int(short or long, 16))


def lines(triples: str) -> list[str]:
    return [line + "\n" for line in triples.split("\n")[:-1]]


def split(triples: str) -> Iterator[list[str]]:
    """Each triple of a block as its subject, predicate and object."""
    return (line[:-2].split(" ", 2) for line in triples.split("\n")[:-1])


def in_graph(triples: str, graph: str) -> str:
    return triples.replace(" .\n", f" <{graph}> .\n")


def as_stored(triples: str) -> str:
    """The block as the store will return it: Oxigraph rewrites `1.50` to `1.5`, and may so merge triples."""
    stored = _TYPED.sub(_stored_literal, triples)
    return triples if stored == triples else "".join(dict.fromkeys(lines(stored)))


def _stored_literal(match: re.Match[str]) -> str:
    text, datatype = match.groups()
    pattern = _ALREADY_STORED.get(datatype)
    if pattern and pattern.fullmatch(text):
        return match.group()
    through_store = _through_store if len(text) <= _LONGEST_CACHED else _through_store.__wrapped__
    return through_store(text, datatype)


@lru_cache(maxsize=4096)
def _through_store(text: str, datatype: str) -> str:
    if datatype == XSD + "decimal" and "." in text:
        short = text.rstrip("0").rstrip(".")
        if len(text) <= _DECIMAL_DIGITS and _ALREADY_STORED[datatype].fullmatch(short):
            return f'"{short}"^^<{datatype}>'
    store = ox.Store()
    store.add(ox.Quad(_NOTHING, _NOTHING, ox.Literal(text, datatype=ox.NamedNode(datatype))))
    return str(next(iter(store)).object)
