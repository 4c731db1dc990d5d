"""Compiles the subset of YARRRML that docs/mappings.md states. Anything else is refused with its line."""

import re
from collections.abc import Collection, Iterator

from stook.model import yaml_lines
from stook.model.addresses import HUB
from stook.model.errors import ProfileError
from stook.model.namespaces import PREFIXES, one_schema
from stook.model.terms import TYPE, is_iri
from stook.model.values import Json, JsonObject
from stook.profile.lift.mapping import PredicateRule, TriplesMap
from stook.profile.lift.paths import Path, parse_path
from stook.profile.lift.templates import EXTERNALS, External, TermMap

_SHORT_KEYS = {
    "mappings": ("mapping", "m"),
    "sources": ("source",),
    "subjects": ("subject", "s"),
    "predicateobjects": ("po",),
    "predicates": ("predicate", "p"),
    "objects": ("object", "o"),
    "value": ("v",),
}
_OBJECT_KEYS = ("value", "type", "datatype", "language", "mappings")
_REFERENCE = re.compile(r"(?<!\\)\$\(((?:[^()\\]|\\.|\([^()]*\))*)\)")
_PLAIN_SCHEMES = ("http", "https", "urn", "mailto", "info", "tag", "ftp", "ark")


def compile_yarrrml(text: str, file: str, fields: Collection[str]) -> list[TriplesMap]:
    """`fields` are the names that a record can have; a reference to any other is an error."""
    return _Compiler(file, fields).document(yaml_lines.load(text, file))


class _Compiler:
    def __init__(self, file: str, fields: Collection[str]) -> None:
        self._file, self._fields = file, fields
        self._prefixes = dict(PREFIXES)
        self._sources: JsonObject = {}
        self._names: Collection[str] = ()
        self._on_record = True

    def document(self, node: Json) -> list[TriplesMap]:
        keys = self._keys(node, "prefixes", "sources", "mappings", "authors", required=["mappings"])
        self._prefixes |= {name: self._text(iri) for name, iri in self._table(keys.get("prefixes", {})).items()}
        self._sources = self._table(keys.get("sources", {}))
        self._names = self._table(keys["mappings"])
        return [self._triples_map(name, entry) for name, entry in keys["mappings"].items()]

    def _triples_map(self, name: str, node: Json) -> TriplesMap:
        keys = self._keys(node, "sources", "subjects", "predicateobjects", required=["sources", "subjects"])
        sources = keys["sources"]
        inline = isinstance(sources, list) and len(sources) == 2 and str(sources[0]).endswith("~jsonpath")
        listed = [sources] if inline else _each(sources)
        iterators = tuple(self._iterator(source) for source in listed)
        self._on_record = not any(iterator.keys for iterator in iterators)
        subjects = _each(keys["subjects"])
        if len(subjects) != 1:
            raise self._error(keys["subjects"], "give one subject")
        subject = self._term_map(subjects[0], as_iri=True)
        rules = [rule for entry in _each(keys.get("predicateobjects", [])) for rule in self._rules(entry)]
        return TriplesMap(f"{self._file}:{name}", iterators, subject, tuple(rules))

    def _iterator(self, node: Json) -> Path:
        if isinstance(node, str):
            if node not in self._sources:
                raise self._error(node, f"there is no source named {node!r}")
            node = self._sources[node]
        if isinstance(node, dict):
            keys = self._keys(node, "access", "referenceFormulation", "iterator", required=["iterator"])
            formulation, iterator = keys.get("referenceFormulation", "jsonpath"), keys["iterator"]
        elif isinstance(node, list) and len(node) == 2:
            formulation, iterator = self._text(node[0]).rpartition("~")[2], node[1]
        else:
            raise self._error(node, "a source is written [records.json~jsonpath, '$[*]']")
        if formulation != "jsonpath" or not self._text(iterator).startswith("$"):
            raise self._error(node, "records are read as jsonpath, with an iterator such as '$[*]'")
        return self._path(iterator[1:], iterator, on_record=True)

    def _rules(self, node: Json) -> Iterator[PredicateRule]:
        if isinstance(node, dict):
            keys = self._keys(node, "predicates", "objects", required=["predicates", "objects"])
            predicates, objects, kind = keys["predicates"], keys["objects"], None
        elif isinstance(node, list) and len(node) in (2, 3):
            predicates, objects = node[:2]
            kind = node[2] if len(node) == 3 else None
        else:
            raise self._error(node, "write [predicate, object], with a datatype or language as a third item")
        for written in _each(predicates):
            iri = None if written == "a" else self._term_map(written, as_iri=True).constant
            if written != "a" and iri is None:
                raise self._error(written, "a predicate must be a constant")
            predicate = f"<{iri}>" if iri else TYPE
            for entry in _each(objects):
                yield PredicateRule(predicate, self._object(entry, kind, is_class=predicate == TYPE))

    def _object(self, node: Json, kind: Json, is_class: bool) -> TermMap | str:
        if isinstance(node, list) and len(node) == 2:
            node, kind = node
        if not isinstance(node, dict):
            language = kind if kind and self._text(kind).endswith("~lang") else None
            return self._value(node, is_class, None if language else kind, language)
        keys = self._keys(node, *_OBJECT_KEYS)
        if "mappings" in keys:
            if self._text(keys["mappings"]) not in self._names:
                raise self._error(keys["mappings"], f"there is no mapping named {keys['mappings']!r}")
            return f"{self._file}:{keys['mappings']}"
        if "value" not in keys or keys.get("type", "iri") not in ("iri", "literal"):
            raise self._error(node, "an object needs a value, and its type is iri or literal (never blank)")
        as_iri = is_class or keys.get("type") == "iri"
        return self._value(keys["value"], as_iri, keys.get("datatype"), keys.get("language"))

    def _value(self, node: Json, as_iri: bool, datatype: Json = None, language: Json = None) -> TermMap:
        term_map = self._term_map(node, as_iri or self._text(node).endswith("~iri"))
        if (datatype and language) or (term_map.is_iri and (datatype or language)):
            raise self._error(node, "an object is an IRI, or has a datatype, or has a language; not two of these")
        return TermMap(
            term_map.parts,
            term_map.is_iri,
            datatype and self._term_map(datatype, as_iri=True),
            language and self._term_map(language, as_iri=False),
        )

    def _term_map(self, node: Json, as_iri: bool) -> TermMap:
        text = re.sub(r"~(iri|literal|lang)$", "", self._text(node))
        if text.endswith("~blanknode") or not text:
            raise self._error(node, "blank nodes are not published; give a part an IRI such as $(_record)#part")
        parts: list[str | External | Path] = []
        for index, piece in enumerate(_REFERENCE.split(text)):
            # Splitting gives fixed text and references by turns.
            is_reference = index % 2 == 1
            plain = re.sub(r"\\([()$])", r"\1", piece)
            if not is_reference and re.search(r"(?<!\\)\$\(", piece):
                raise self._error(node, f"a reference in {text!r} is not closed")
            if is_reference:
                parts.append(External(plain) if plain in EXTERNALS else self._reference(plain, node))
            elif plain:
                parts.append(plain)
        return TermMap(self._iri_parts(parts, node) if as_iri else tuple(parts), as_iri)

    def _iri_parts(self, parts: list[str | External | Path], node: Json) -> tuple[str | External | Path, ...]:
        if isinstance(head := parts[0], str):
            prefix, _, local = head.partition(":")
            if prefix not in self._prefixes and prefix not in _PLAIN_SCHEMES:
                raise self._error(node, f"{head!r} is no IRI: declare its prefix, or start with $(_hub)")
            parts[0] = one_schema(self._prefixes[prefix] + local if prefix in self._prefixes else head)
        sample = "".join(part if isinstance(part, str) else "x" for part in parts[1:])
        start = parts[0] if isinstance(parts[0], str) else HUB.replace("stook", "hub")
        if External("_key") in parts or not is_iri(start + sample):
            raise self._error(node, f"{node!r} does not make a valid IRI")
        return tuple(parts)

    def _reference(self, text: str, node: Json) -> Path:
        path = self._path(text, node, self._on_record)
        if not path.steps or not isinstance(path.steps[-1], str):
            raise self._error(node, f"the reference {text!r} should end in a key")
        return path

    def _path(self, text: str, node: Json, on_record: bool) -> Path:
        try:
            path = parse_path(text)
        except ValueError as error:
            raise self._error(node, str(error)) from None
        unknown = [name for name in path.names if name not in self._fields]
        if on_record and unknown:
            raise self._error(node, f"the profile has no field {unknown[0]!r}")
        return path

    def _keys(self, node: Json, *allowed: str, required: Collection[str] = ()) -> JsonObject:
        spelled = {short: key for key in allowed for short in (key, *_SHORT_KEYS.get(key, ()))}
        for key in self._table(node):
            if key not in spelled:
                raise self._error(key, f"unknown key {key!r}; here Stook supports {', '.join(allowed)}")
        keys = {spelled[key]: value for key, value in node.items()}
        if len(keys) < len(node):
            raise self._error(node, "a key is given twice, in its long and its short form")
        for key in required:
            if key not in keys:
                raise self._error(node, f"the key {key!r} is missing")
        return keys

    def _table(self, node: Json) -> JsonObject:
        if not isinstance(node, dict):
            raise self._error(node, "keys and values are expected here")
        return node

    def _text(self, node: Json) -> str:
        if not isinstance(node, str):
            raise self._error(node, "text is expected here; functions and conditions are not supported")
        return node

    def _error(self, node: Json, cause: str) -> ProfileError:
        return ProfileError(cause, self._file, getattr(node, "line", None))


def _each(node: Json) -> list[Json]:
    return node if isinstance(node, list) else [node]
