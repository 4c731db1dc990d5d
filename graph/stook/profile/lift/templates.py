"""Term maps: constants, references and templates, each turning an item into N-Triples terms."""

import json
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from urllib.parse import quote

from stook.model.addresses import key_segment
from stook.model.caching import cached_when_short
from stook.model.namespaces import XSD, expand, one_schema
from stook.model.terms import Unread, iri_of, is_iri, literal, parse_term
from stook.model.values import FieldValue
from stook.profile.lift.paths import POSITION, Item, Path, StandIn

EXTERNALS = ("_record", "_source", "_hub", "_documents", "_key")
"""YARRRML's external references, which Stook binds for each record."""

Scope = Mapping[str, str]
Maker = Callable[[Item, Scope], list[str]]

LANGUAGE_TAG = re.compile(r"[A-Za-z]{2,3}(?:-[A-Za-z0-9]{2,8})*")


@dataclass(frozen=True)
class External:
    name: str


_DOCUMENTS = External("_documents")
_NEEDS_SELECT = object()
"""Stands for a value that plain look-ups cannot reach, such as one inside a list."""


@dataclass(frozen=True)
class TermMap:
    parts: tuple[str | External | Path, ...]
    is_iri: bool = False
    datatype: "TermMap | None" = None
    language: "TermMap | None" = None

    @cached_property
    def references(self) -> tuple[Path, ...]:
        return tuple(part for part in self.parts if isinstance(part, Path))

    @cached_property
    def constant(self) -> str | None:
        return "".join(map(str, self.parts)) if all(isinstance(part, str) for part in self.parts) else None

    @cached_property
    def make(self) -> Maker:
        """A function that gives an item's terms. For the usual kinds of term map it is faster than `each`."""
        fixed_suffix = not any(side and side.constant is None for side in (self.datatype, self.language))
        suffix = self._suffix({}, {}) if fixed_suffix else ""

        def general(item: Item, scope: Scope) -> list[str]:
            return [term for term, _ in self.each(item, scope)]

        if self.constant is not None and fixed_suffix:
            terms = general({}, {})
            return lambda item, scope: terms
        head, tail = self.parts[0], self.parts[1:]
        if self.is_iri and isinstance(head, External) and all(isinstance(part, str) for part in tail):
            name, rest = head.name, "".join(map(str, tail))
            return lambda item, scope: [f"<{scope[name]}{rest}>"]
        if len(self.references) != 1 or not all(type(step) is str for step in self.references[0].steps):
            return general
        first, *further = self.references[0].keys
        term_for = self._term_for_text(suffix if fixed_suffix else None)

        def single(item: Item, scope: Scope) -> list[str]:
            value = item.get(first)
            for key in further:
                if type(value) is dict and key != POSITION:
                    value = value.get(key)
                elif value:
                    value = _NEEDS_SELECT
            if type(value) is str:
                return [term_for(value, item, scope)]
            if type(value) is list and all(type(member) is str for member in value):
                return [term_for(member, item, scope) for member in value]
            return general(item, scope) if value else []

        return single

    def _term_for_text(self, suffix: str | None) -> Callable[[str, Item, Scope], str]:
        """What `each` does for a term map of one reference whose value is plain text."""
        head, tail = self.parts[0], self.parts[1:]
        if not self.is_iri:
            if not tail and suffix is not None:
                return lambda text, item, scope: literal(text, suffix)
            return lambda text, item, scope: literal(
                self._filled([text], scope) if tail else text, self._suffix(item, scope)
            )
        if not tail:
            return lambda text, item, scope: _iri_or_text(text)
        encode = key_segment if head == _DOCUMENTS else _encoded
        if isinstance(head, External) and isinstance(tail[-1], Path) and not any(isinstance(p, External) for p in tail):
            between = "".join(map(str, tail[:-1]))
            return lambda text, item, scope: f"<{scope[head.name]}{between}{encode(text)}>"
        finish = "<{}>".format if isinstance(head, External) else _iri_or_text
        return lambda text, item, scope: finish(self._filled([encode(text)], scope))

    def each(self, item: Item, scope: Scope) -> Iterator[tuple[str, tuple[FieldValue, ...]]]:
        """Each term with the values that went into it, one for each of `references`."""
        suffix = self._suffix(item, scope)
        for values in product(*[reference.select(item) for reference in self.references]):
            texts = [value if isinstance(value, str) else _unread(value) for value in values]
            if any(isinstance(text, Unread) for text in texts):
                yield literal(next(text for text in texts if isinstance(text, Unread))), values
            elif not self.is_iri:
                if StandIn not in map(type, texts):
                    yield literal(self._filled(texts, scope), suffix), values
            elif len(self.parts) == 1 and texts:
                yield f"<{texts[0]}>" if is_iri(texts[0]) else literal(texts[0]), values
            else:
                encode = key_segment if self.parts[0] == _DOCUMENTS else _encoded
                iri = self._filled([encode(text) for text in texts], scope)
                yield (f"<{iri}>" if isinstance(self.parts[0], External) or is_iri(iri) else literal(iri), values)

    def _filled(self, texts: list[str], scope: Scope) -> str:
        remaining = iter(texts)
        pieces = []
        for part in self.parts:
            if isinstance(part, str):
                pieces.append(part)
            elif isinstance(part, External):
                pieces.append(scope[part.name])
            else:
                pieces.append(next(remaining))
        return "".join(pieces)

    def _suffix(self, item: Item, scope: Scope) -> str:
        """The language tag or datatype that follows a literal."""
        tags = self.language.make(item, scope) if self.language else None
        if tags and (suffix := _language_suffix(tags[0])):
            return suffix
        if self.datatype and (datatypes := self.datatype.make(item, scope)):
            return _datatype_suffix(datatypes[0])
        return ""


@cached_when_short
def _language_suffix(term: str) -> str:
    tag = parse_term(term).text
    return f"@{tag.lower()}" if LANGUAGE_TAG.fullmatch(tag) else ""


@cached_when_short
def _datatype_suffix(term: str) -> str:
    if not term.startswith("<"):
        return ""
    written = iri_of(term)
    iri = expand(written) if written.startswith("xsd:") else one_schema(written)
    return "" if iri == XSD + "string" else f"^^<{iri}>"


@cached_when_short
def _iri_or_text(text: str) -> str:
    return f"<{text}>" if is_iri(text) else literal(text)


@cached_when_short
def _encoded(text: str) -> str:
    return quote(text, safe="")


def _unread(value: object) -> Unread:
    return Unread(json.dumps(value, ensure_ascii=False))
