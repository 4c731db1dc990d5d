"""Term maps: constants, references and templates, each turning an item into N-Triples terms."""

import json
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import product
from typing import Any
from urllib.parse import quote

from stook.addresses import key_segment
from stook.lift.paths import Item, Path
from stook.namespaces import XSD, expand, one_schema
from stook.terms import Unread, is_iri, literal

EXTERNALS = ("_record", "_source", "_hub", "_documents", "_key")
"""YARRRML's external references, which Stook binds for each record."""

Scope = Mapping[str, str]
Maker = Callable[[Item, Scope], list[str]]

_LANGUAGE = re.compile(r"[A-Za-z]{2,3}(?:-[A-Za-z0-9]{2,8})*")


@dataclass(frozen=True)
class External:
    name: str


_DOCUMENTS = External("_documents")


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
        """The terms for an item. The usual shapes of term map get a shorter way than `each`."""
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
        if tail or not isinstance(head, Path) or len(head.steps) > 1 or not fixed_suffix:
            return general
        key, as_iri = head.keys[0], self.is_iri

        def single(item: Item, scope: Scope) -> list[str]:
            value = item.get(key)
            if type(value) is str:
                return [(f"<{value}>" if is_iri(value) else literal(value)) if as_iri else literal(value, suffix)]
            return general(item, scope) if value else []

        return single

    def each(self, item: Item, scope: Scope) -> Iterator[tuple[str, tuple[Any, ...]]]:
        """Each term with the values that went into it, one for each of `references`."""
        suffix = self._suffix(item, scope)
        for values in product(*[reference.select(item) for reference in self.references]):
            texts = [value if isinstance(value, str) else _unread(value) for value in values]
            if any(isinstance(text, Unread) for text in texts):
                yield literal(next(text for text in texts if isinstance(text, Unread))), values
            elif not self.is_iri:
                yield literal(self._filled(texts, scope), suffix), values
            elif len(self.parts) == 1 and texts:
                yield f"<{texts[0]}>" if is_iri(texts[0]) else literal(texts[0]), values
            else:
                encode = key_segment if self.parts[0] == _DOCUMENTS else _encoded
                iri = self._filled([encode(text) for text in texts], scope)
                yield (f"<{iri}>" if isinstance(self.parts[0], External) or is_iri(iri) else literal(iri), values)

    def _filled(self, texts: list[str], scope: Scope) -> str:
        remaining = iter(texts)
        return "".join(
            [
                part if isinstance(part, str) else scope[part.name] if isinstance(part, External) else next(remaining)
                for part in self.parts
            ]
        )

    def _suffix(self, item: Item, scope: Scope) -> str:
        if self.language and (tags := self.language.make(item, scope)) and _LANGUAGE.fullmatch(tags[0][1:-1]):
            return "@" + tags[0][1:-1].lower()
        if self.datatype and (datatypes := self.datatype.make(item, scope)):
            return _datatype_suffix(datatypes[0])
        return ""


@lru_cache(maxsize=256)
def _datatype_suffix(term: str) -> str:
    iri = expand(term[1:-1]) if term.startswith("<xsd:") else one_schema(term[1:-1])
    return f"^^<{iri}>" if term.startswith("<") and iri != XSD + "string" else ""


@lru_cache(maxsize=8192)
def _encoded(text: str) -> str:
    return quote(text, safe="")


def _unread(value: object) -> Unread:
    return Unread(json.dumps(value, ensure_ascii=False))
