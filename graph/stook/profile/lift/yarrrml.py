"""Compiles the subset of YARRRML that docs/mappings.md states. Anything else is refused with its line."""

import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from typing import NoReturn

from stook.model import yaml_lines
from stook.model.errors import ProfileError
from stook.model.namespaces import PREFIXES
from stook.model.terms import TYPE
from stook.model.values import Json, JsonObject
from stook.profile.lift.conditions import Condition
from stook.profile.lift.links import Link
from stook.profile.lift.mapping import PredicateRule, TriplesMap
from stook.profile.lift.paths import NUMBER, POSITION, Path
from stook.profile.lift.references import Context, RecordFields, TermCompiler
from stook.profile.lift.syntax import Syntax, each
from stook.profile.lift.templates import External, TermMap

_OBJECT_KEYS = ("value", "type", "datatype", "language", "mappings", "conditions")
_SOURCE_KEYS = ("access", "referenceFormulation", "iterator", "delimiter", "encoding")
_SHORT_SOURCE = re.compile(r"~(jsonpath|csv)$")
_COMPARISON = re.compile(r"(?:.*[:#])?(equal|notEqual)")
_PARAMETERS = ({"str1", "str2"}, {"valueParameter", "valueParameter2"})
_RECORD = Path((), ())


def refuse(mistake: ProfileError) -> NoReturn:
    raise mistake


def compile_yarrrml(
    text: str, file: str, fields: Collection[str] | RecordFields, on_mistake: Callable[[ProfileError], None] = refuse
) -> list[TriplesMap]:
    """`fields` are those that a record can have; a reference to any other is an error.

    `on_mistake` is given what can be lifted, but surely not as its author meant.
    """
    known = fields if isinstance(fields, RecordFields) else RecordFields(dict.fromkeys(fields))
    syntax = Syntax(file, on_mistake)
    keys = syntax.keys(yaml_lines.load(text, file), "prefixes", "sources", "mappings", "authors", required=["mappings"])
    declared = {name: syntax.text(iri) for name, iri in syntax.table(keys.get("prefixes", {})).items()}
    terms = TermCompiler(syntax, known, PREFIXES | declared, frozenset(declared))
    return _Compiler(syntax, terms, syntax.table(keys.get("sources", {}))).maps(syntax.table(keys["mappings"]))


class _Compiler:
    def __init__(self, syntax: Syntax, terms: TermCompiler, sources: JsonObject) -> None:
        self._syntax, self._terms, self._sources = syntax, terms, sources
        self._tables: set[str] = set()
        self._contexts: dict[str, Context] = {}
        self._subjects: dict[str, TermMap] = {}

    def maps(self, mappings: JsonObject) -> list[TriplesMap]:
        """Sources and subjects come first, since a join looks at those of another mapping."""
        allowed = "sources", "subjects", "predicateobjects", "conditions"
        entries = {name: self._syntax.keys(node, *allowed, required=allowed[:2]) for name, node in mappings.items()}
        for name, keys in entries.items():
            self._contexts[name] = self._context(keys["sources"])
            subjects = each(keys["subjects"])
            if len(subjects) != 1:
                raise self._syntax.error(keys["subjects"], "give one subject")
            self._subjects[name] = self._terms.iri(subjects[0], self._contexts[name])
        maps = {name: self._triples_map(name, keys) for name, keys in entries.items()}
        return [replace(made, counter=_counter(self._contexts[name])) for name, made in maps.items()]

    def _triples_map(self, name: str, keys: JsonObject) -> TriplesMap:
        context = self._contexts[name]
        rules = [rule for entry in each(keys.get("predicateobjects", [])) for rule in self._rules(entry, context)]
        conditions = self._conditions(keys, context)
        full_name = f"{self._syntax.file}:{name}"
        return TriplesMap(full_name, context.iterators, self._subjects[name], tuple(rules), conditions)

    def _context(self, sources: Json) -> Context:
        is_one = isinstance(sources, list) and len(sources) == 2 and str(sources[0]).endswith("~jsonpath")
        listed = [sources] if is_one else each(sources)
        iterators = [self._iterator(source) for source in listed]
        return Context(tuple(iterator or _RECORD for iterator in iterators), is_table=None in iterators)

    def _iterator(self, node: Json) -> Path | None:
        """A table has none: its rows are the records."""
        if isinstance(node, str) and node in self._sources:
            node = self._sources[node]
        elif isinstance(node, str) and not _SHORT_SOURCE.search(node):
            raise self._syntax.error(node, f"there is no source named {node!r}")
        if isinstance(node, dict):
            keys = self._syntax.keys(node, *_SOURCE_KEYS)
            access, formulation = keys.get("access", ""), keys.get("referenceFormulation", "jsonpath")
            iterator = keys.get("iterator", "")
        elif len(items := each(node)) in (1, 2):
            access, _, formulation = self._syntax.text(items[0]).rpartition("~")
            iterator = items[1] if len(items) == 2 else ""
        else:
            raise self._syntax.error(node, "a source is written [records.json~jsonpath, '$[*]'] or [records.csv~csv]")
        if formulation == "csv" and not iterator:
            self._tables.add(str(access))
            if len(self._tables) > 1:
                cause = f"a profile reads one kind of table, but the sources name {' and '.join(sorted(self._tables))}"
                raise self._syntax.error(node, cause)
            return None
        if formulation != "jsonpath" or not self._syntax.text(iterator).startswith("$"):
            raise self._syntax.error(node, "records are read as csv, or as jsonpath with an iterator such as '$[*]'")
        return self._terms.iterator(iterator)

    def _rules(self, node: Json, context: Context) -> Iterator[PredicateRule]:
        conditions: tuple[Condition, ...] = ()
        if isinstance(node, dict):
            keys = self._syntax.keys(node, "predicates", "objects", "conditions", required=["predicates", "objects"])
            predicates, objects, kind = keys["predicates"], keys["objects"], None
            conditions = self._conditions(keys, context)
        elif isinstance(node, list) and len(node) in (2, 3):
            predicates, objects = node[:2]
            kind = node[2] if len(node) == 3 else None
        else:
            raise self._syntax.error(node, "write [predicate, object], with a datatype or language as a third item")
        for written in each(predicates):
            iri = None if written == "a" else self._terms.iri(written, context).constant
            if written != "a" and iri is None:
                raise self._syntax.error(written, "a predicate must be a constant")
            predicate = f"<{iri}>" if iri else TYPE
            for entry in each(objects):
                target = self._object(entry, kind, context, is_class=predicate == TYPE)
                if isinstance(target, Link):
                    yield PredicateRule(predicate, target.name, conditions, link=target)
                else:
                    yield PredicateRule(predicate, target, conditions)

    def _object(self, node: Json, kind: Json, context: Context, is_class: bool) -> TermMap | Link:
        if isinstance(node, list) and len(node) == 2:
            node, kind = node
        if not isinstance(node, dict):
            language = kind if kind and self._syntax.text(kind).endswith("~lang") else None
            return self._terms.object(node, context, is_class, datatype=None if language else kind, language=language)
        keys = self._syntax.keys(node, *_OBJECT_KEYS)
        if "mappings" in keys:
            return self._link(keys, context)
        if "conditions" in keys:
            raise self._syntax.error(node, "a condition stands beside the predicate, or beside a `mapping` to join")
        if "value" not in keys or keys.get("type", "iri") not in ("iri", "literal"):
            raise self._syntax.error(node, "an object needs a value, and its type is iri or literal (never blank)")
        as_iri = is_class or keys.get("type") == "iri"
        datatype, language = keys.get("datatype"), keys.get("language")
        return self._terms.object(keys["value"], context, as_iri, datatype=datatype, language=language)

    def _link(self, keys: JsonObject, context: Context) -> Link:
        name = self._syntax.text(keys["mappings"])
        if name not in self._contexts:
            raise self._syntax.error(name, f"there is no mapping named {name!r}")
        other = self._contexts[name]
        joins = tuple(self._join(node, context, other) for node in each(keys.get("conditions", [])))
        if joins and context.is_record and other.is_record and not self._stays_in_record(joins, name):
            cause = "this join would reach other records; link to one by its key, as $(_documents)$(field)~iri"
            raise self._syntax.error(keys["conditions"], cause)
        return Link(f"{self._syntax.file}:{name}", joins, frozenset(other.iterators))

    def _stays_in_record(self, joins: tuple[Condition, ...], name: str) -> bool:
        """Whether any other record that matches would only give the subject that this one gives."""
        if not all(join.equal and join.left == join.right for join in joins):
            return False
        joined = {path for join in joins for path in join.left.references}
        subject, key = self._subjects[name], self._terms.fields.key
        follows = joined.issuperset(subject.references) and External("_record") not in subject.parts
        return follows or (bool(key) and {path.keys for path in joined}.issuperset((field,) for field in key))

    def _conditions(self, keys: JsonObject, context: Context) -> tuple[Condition, ...]:
        conditions = []
        for node in each(keys.get("conditions", [])):
            equal, sides = self._comparison(node)
            left, right = (self._terms.literal(value, context) for value, _ in sides)
            conditions.append(Condition(left, right, equal))
        return tuple(conditions)

    def _join(self, node: Json, context: Context, other: Context) -> Condition:
        equal, ((left, left_side), (right, right_side)) = self._comparison(node)
        if left_side in ("o", "object") or right_side in ("s", "subject"):
            (left, left_side), (right, right_side) = (right, right_side), (left, left_side)
        if left_side not in ("", "s", "subject") or right_side not in ("", "o", "object"):
            raise self._syntax.error(node, "a join compares a value of this mapping (s) with one of the other (o)")
        if not equal and not (left_side and right_side):
            raise self._syntax.error(node, "say whose each value is, as [str1, $(a), s] and [str2, $(b), o]")
        return Condition(self._terms.literal(left, context), self._terms.literal(right, other), equal)

    def _comparison(self, node: Json) -> tuple[bool, list[tuple[Json, Json]]]:
        """Whether it asks for equality, and its two values, each with the side that it is said to come from."""
        keys = self._syntax.keys(node, "function", "parameters", required=["function", "parameters"])
        function = _COMPARISON.fullmatch(self._syntax.text(keys["function"]))
        if function is None:
            raise self._syntax.error(keys["function"], "the function of a condition is equal or notEqual")
        parameters = [self._parameter(entry) for entry in each(keys["parameters"])]
        named = {re.split("[:#]", self._syntax.text(name))[-1]: (value, side) for name, value, side in parameters}
        if len(parameters) != 2 or set(named) not in _PARAMETERS:
            cause = "the parameters are str1 and str2, or grel:valueParameter and grel:valueParameter2"
            raise self._syntax.error(keys["parameters"], cause)
        return function[1] == "equal", [named[name] for name in sorted(named)]

    def _parameter(self, node: Json) -> tuple[Json, Json, Json]:
        if isinstance(node, list) and len(node) in (2, 3):
            return node[0], node[1], node[2] if len(node) == 3 else ""
        keys = self._syntax.keys(node, "parameter", "value", "from", required=["parameter", "value"])
        return keys["parameter"], keys["value"], keys.get("from", "")


def _counter(context: Context) -> str:
    return next((key for key in (NUMBER, POSITION) if key in context.keys_read), "")
