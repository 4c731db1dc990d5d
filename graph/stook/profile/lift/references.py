"""Compiles a mapping's constants, references and templates, and holds them against what a record can have."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from difflib import get_close_matches

from stook.model.addresses import HUB
from stook.model.namespaces import XSD, one_schema
from stook.model.terms import is_iri
from stook.model.values import Json
from stook.profile.datatypes import datatype_mistake
from stook.profile.lift.paths import NUMBER, POSITION, Path, Starred, parse_path
from stook.profile.lift.syntax import Syntax
from stook.profile.lift.templates import EXTERNALS, LANGUAGE_TAG, External, TermMap
from stook.profile.structures import Structure

_REFERENCE = re.compile(r"(?<!\\)\$\(((?:[^()\\]|\\.|\([^()]*\))*)\)", re.DOTALL)
_MISSPELT_KIND = re.compile(r"(?<!/)~(?:[iu]r[il]|literal|lang|language|blank|blanknode|bnode) *$", re.IGNORECASE)
_PLAIN_SCHEMES = ("http", "https", "urn", "mailto", "info", "tag", "ftp", "ark")
_PREFIXED = re.compile(r"([^:\\]+):(?! )")
_KNOWN_TO_THE_REFERENCE = frozenset(
    ("dcat", "dcterms", "foaf", "owl", "prov", "rdf", "rdfs", "schema", "sd", "skos", "void", "xsd")
)
"""Those of the predefined prefixes that the reference parser knows too, and so expands even in a literal."""

_Part = str | External | Path


@dataclass(frozen=True)
class RecordFields:
    structures: Mapping[str, Structure]
    key: tuple[str, ...] = ()


@dataclass(frozen=True)
class Context:
    """What the references of one mapping start from."""

    iterators: tuple[Path, ...]
    is_table: bool
    keys_read: set[str] = field(default_factory=set)
    """The first keys of the references that have been compiled, except for a `position` in quotes."""

    @property
    def is_record(self) -> bool:
        return not any(iterator.keys for iterator in self.iterators)


@dataclass(frozen=True)
class TermCompiler:
    syntax: Syntax
    fields: RecordFields
    prefixes: Mapping[str, str]
    declared: frozenset[str]

    def iterator(self, node: str) -> Path:
        path = self._path(node[1:], node, on_record=True)
        if self._structure(path.keys, node) == {}:
            self.syntax.mistake(node, f"{path.keys[-1]} holds text, and an iterator needs objects")
        return path

    def iri(self, node: Json, context: Context) -> TermMap:
        parts = self._parts(node, context)
        if isinstance(head := parts[0], str):
            prefix, _, local = head.partition(":")
            if prefix not in self.prefixes and prefix not in _PLAIN_SCHEMES:
                raise self.syntax.error(node, f"{head!r} is no IRI: declare its prefix, or start with $(_hub)")
            parts[0] = one_schema(self.prefixes[prefix] + local if prefix in self.prefixes else head)
        sample = "".join(part if isinstance(part, str) else "x" for part in parts[1:])
        start = parts[0] if isinstance(parts[0], str) else HUB.replace("stook", "hub")
        if External("_key") in parts or not is_iri(start + sample):
            raise self.syntax.error(node, f"{node!r} does not make a valid IRI")
        return TermMap(tuple(parts), is_iri=True)

    def literal(self, node: Json, context: Context) -> TermMap:
        """As in the reference, a prefix is expanded here too, unless a space follows or its colon is escaped."""
        parts = self._parts(node, context)
        head = parts[0] if isinstance(parts[0], str) and "://" not in str(node) else ""
        if (match := _PREFIXED.match(head)) and match[1] in self.declared | _KNOWN_TO_THE_REFERENCE:
            parts[0] = self.prefixes[match[1]] + head[match.end() :]
        return TermMap(tuple(part.replace("\\:", ":") if isinstance(part, str) else part for part in parts))

    def object(self, node: Json, context: Context, as_iri: bool, *, datatype: Json, language: Json) -> TermMap:
        text = self.syntax.text(node)
        value = self.iri(node, context) if as_iri or text.endswith("~iri") else self.literal(node, context)
        if (datatype and language) or (value.is_iri and (datatype or language)):
            cause = "an object is an IRI, or has a datatype, or has a language; not two of these"
            raise self.syntax.error(node, cause)
        if text.endswith("~lang"):
            self.syntax.mistake(node, f"{text} stands where a value should; write [[value, {text}]]")
        return TermMap(
            value.parts,
            value.is_iri,
            self._datatype(datatype, context) if datatype else None,
            self._language(language, context) if language else None,
        )

    def _datatype(self, node: Json, context: Context) -> TermMap:
        datatype = self.iri(node, context)
        if datatype.constant is not None:
            if cause := datatype_mistake(datatype.constant):
                self.syntax.mistake(node, cause)
            return datatype
        *before, last = datatype.parts
        if isinstance(last, Path) and before in ([], [XSD]) and self._is_derived_part(last, context):
            if not before and last.keys[-1] == "type":
                self.syntax.mistake(node, f"{node} gives a name such as date, which is no datatype; write xsd:{node}")
            elif last.keys[-1] != ("type" if before else "datatype"):
                self.syntax.mistake(node, f"{node} gives no datatype")
        return datatype

    def _is_derived_part(self, path: Path, context: Context) -> bool:
        keys = (*context.iterators[0].keys, *path.keys) if context.iterators else ()
        return len(keys) > 1 and bool(self.fields.structures.get(keys[0]))

    def _language(self, node: Json, context: Context) -> TermMap:
        language = TermMap(tuple(self._parts(node, context)))
        if language.constant is not None and not LANGUAGE_TAG.fullmatch(language.constant):
            self.syntax.mistake(node, f"{language.constant!r} is no language tag such as en or pt-BR")
        return language

    def _parts(self, node: Json, context: Context) -> list[_Part]:
        text = re.sub(r"~(iri|literal|lang)$", "", self.syntax.text(node))
        if text.endswith("~blanknode") or not text:
            raise self.syntax.error(node, "blank nodes are not published; give a part an IRI such as $(_record)#part")
        if misspelt := _MISSPELT_KIND.search(text):
            self.syntax.mistake(node, f"{misspelt[0]!r} would be taken as text; write ~iri, ~literal or ~lang")
        parts: list[_Part] = []
        for index, piece in enumerate(_REFERENCE.split(text)):
            # Splitting gives fixed text and references by turns.
            is_reference = index % 2 == 1
            plain = re.sub(r"\\([()$])", r"\1", piece)
            if not is_reference and re.search(r"(?<!\\)\$\(", piece):
                raise self.syntax.error(node, f"a reference in {text!r} is not closed")
            if is_reference:
                parts.append(External(plain) if plain in EXTERNALS else self._reference(plain, node, context))
            elif plain:
                parts.append(plain)
        return parts

    def _reference(self, text: str, node: Json, context: Context) -> Path:
        is_column = context.is_table and text in self.fields.structures
        path = Path((text,), (text,)) if is_column else self._path(text, node, context.is_record)
        if not path.steps or not isinstance(path.steps[-1], str):
            raise self.syntax.error(node, f"the reference {text!r} should end in a key")
        if path.counts or path.keys[0] != POSITION:
            context.keys_read.add(path.keys[0])
        self._check_keys(path, node, context)
        return path

    def _check_keys(self, path: Path, node: Json, context: Context) -> None:
        """It is enough that the objects of one of the iterators can have what is referred to."""
        causes = [self._missing((*iterator.keys, *path.keys)) for iterator in context.iterators]
        if causes and all(causes):
            self.syntax.mistake(node, causes[0])
        elif len(causes) == 1 and (parts := self._structure((*context.iterators[0].keys, *path.keys), node)):
            self.syntax.mistake(node, f"{path.keys[-1]} has several parts; refer to one of {', '.join(parts)}")

    def _structure(self, keys: tuple[str, ...], node: Json) -> Structure:
        """What is found at the keys, as far as that is known."""
        if cause := self._missing(keys):
            self.syntax.mistake(node, cause)
            return None
        found: Structure = self.fields.structures if keys else None
        for key in keys:
            found = found.get(key) if found and type(key) is not Starred else None
        return found

    def _missing(self, keys: tuple[str, ...]) -> str:
        """Why no record can have a value at these keys; nothing, if one can."""
        found: Structure = self.fields.structures
        for depth, key in enumerate(keys):
            if found is None or (depth and key in (POSITION, NUMBER)):
                break
            if key not in found:
                holder = ".".join(keys[:depth])
                if not found:
                    return f"{holder} holds text, and so has no key {key!r}"
                near = get_close_matches(key, found, n=1)
                return f"{holder} has no key {key!r}; " + (f"did you mean {near[0]}?" if near else _choices(found))
            found = None if type(key) is Starred else found[key]
        return ""

    def _path(self, text: str, node: Json, on_record: bool) -> Path:
        try:
            path = parse_path(text)
        except ValueError as error:
            raise self.syntax.error(node, str(error)) from None
        unknown = [name for name in path.names if name not in self.fields.structures]
        if on_record and unknown:
            raise self.syntax.error(node, f"the profile has no field {unknown[0]!r}")
        if path.has_stray_star:
            self.syntax.mistake(node, f"{text!r} is outside the JSONPath subset: .* must follow a key")
        return path


def _choices(keys: Mapping[str, Structure]) -> str:
    return f"it has {', '.join(keys)}"
