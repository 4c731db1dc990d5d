"""What a profile can be run with, but surely not as its author meant.

A profile that is handed in is refused for these. A hub's kept copies are not, so that its records stay readable.
"""

import re
from collections.abc import Iterator

import pyoxigraph as ox

from stook.model.errors import ProfileError
from stook.model.namespaces import SH, local_name
from stook.model.terms import literal
from stook.profile.datatypes import datatype_mistake
from stook.profile.files import Files
from stook.profile.shacl.engines import available, validator
from stook.profile.shacl.ill_formed import ill_formed
from stook.profile.spec import KeyLocator, Spec

_TYPES = ("STRING", "INTEGER", "FLOAT", "BOOLEAN", "DATE", "TIME", "DATETIME")
_ANY_VALUE = "Aa0"
_ONLY_SPACE = re.compile(r"(?:\\[snt]|[ ()|+*?])*")
"""A pattern that matches nothing but white space, which makes no value."""
_SPACED_SIGN = re.compile(r" [.*+?^$] |((?: |\\s)[ +]*)\|\1")
"""A sign between spaces, which was surely meant as itself."""


def spec_mistakes(spec: Spec, locator: KeyLocator) -> Iterator[ProfileError]:
    for name, field in spec.fields.items():
        if field.split and (cause := _split_mistake(field.split)):
            yield locator.error(f"split is a regular expression, and {cause}", "fields", name, "split")
    for name, derived in spec.derive.items():
        if derived.use == "typed" and (kind := derived.options.get("type")) and kind not in _TYPES:
            yield locator.error(f"{kind!r} is no type; choose from {', '.join(_TYPES)}", "derive", name, "with")


def _escaped_sign(split: str) -> str:
    escaped = split.replace("|", "\\|") if "|" in split else f" {re.escape(split.strip())} "
    return f"to split at it, write '{escaped}'"


def _split_mistake(split: str) -> str:
    pattern = re.compile(split)
    as_text = f"to split at this very text, write '{re.escape(split)}'"
    if pattern.search(""):
        return f"{split!r} matches the empty text, so it would split between all letters; {as_text}"
    if not any(pattern.split(_ANY_VALUE)):
        return f"{split!r} matches every character; {as_text}"
    if _SPACED_SIGN.fullmatch(split):
        return f"the sign in {split!r} does not stand for itself; {_escaped_sign(split)}"
    if pattern.groups and not _ONLY_SPACE.fullmatch(split):
        return f"what the brackets in {split!r} match would become values; write (?: for ("
    return ""


def shape_mistakes(files: Files) -> Iterator[ProfileError]:
    yield from ill_formed(files)
    for file, text in files:
        for quad in ox.parse(text, ox.RdfFormat.TURTLE, base_iri="urn:stook:shapes/"):
            value = getattr(quad.object, "value", "")
            if quad.predicate.value == SH + "pattern" and (cause := _pattern_mistake(value)):
                yield ProfileError(
                    cause,
                    file,
                    _line_of(text, literal(value).removeprefix('"').removesuffix('"'), value)
                    or _line_of(text, "pattern"),
                )
            elif quad.predicate.value == SH + "datatype" and (cause := datatype_mistake(value)):
                yield ProfileError(cause, file, _line_of(text, f":{local_name(value)}", value))


def _pattern_mistake(pattern: str) -> str:
    """The engines differ in what they take, such as look-ahead, so only what neither takes is a mistake."""
    try:
        re.compile(pattern)
    except re.error as error:
        if not _suits_the_fast_engine(pattern):
            return f"the sh:pattern {pattern!r} is not a regular expression: {error}"
    return ""


def _suits_the_fast_engine(pattern: str) -> bool:
    if available(None) != "shacl":
        return False
    try:
        validator(f'<urn:s> <{SH}targetNode> "" .\n<urn:s> <{SH}pattern> {literal(pattern)} .\n', "shacl")
    except ProfileError:
        return False
    return True


def _line_of(text: str, *spellings: str) -> int | None:
    """The first line on which a term ends in one of the spellings. Turtle's parser does not tell."""
    term = re.compile(f"(?:{'|'.join(map(re.escape, spellings))})(?=[\"'>\\s;,.\\]]|$)")
    lines = enumerate(text.split("\n"), 1)
    return next((number for number, line in lines if not line.lstrip().startswith("#") and term.search(line)), None)
