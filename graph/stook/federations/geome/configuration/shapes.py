"""A configuration's rules as SHACL Core. Those that span records are in `federations/geome/rules.py`."""

import re
from collections.abc import Iterable, Iterator
from functools import cached_property

from stook.federations.geome.configuration import terms
from stook.federations.geome.configuration.checks import BOUND
from stook.federations.geome.configuration.mapping import published_type
from stook.federations.geome.configuration.model import Attribute, Configuration, Entity, Rule, ValueList
from stook.model.namespaces import PREFIXES
from stook.model.terms import literal

LOCAL_IDENTIFIER = r"[a-zA-Z0-9+=:._()~*]+"

_TYPES = {
    "INTEGER": ("integer", "not-a-number", "is not a whole number"),
    "FLOAT": ("decimal", "not-a-number", "is not a number"),
    "BOOLEAN": ("boolean", "not-a-boolean", "is neither true nor false"),
    "DATE": ("date", "bad-date", "is not a date in the form"),
    "TIME": ("time", "bad-date", "is not a time in the form"),
    "DATETIME": ("dateTime", "bad-date", "is not a date and time in the form"),
}
_BOUNDS = {
    ">": ("minExclusive", "above"),
    ">=": ("minInclusive", "at least"),
    "<": ("maxExclusive", "below"),
    "<=": ("maxInclusive", "at most"),
}
# pySHACL matches by backtracking, so no pattern here lets two repeats share the same characters.
_NUMBER = r"[+-]?([0-9]+([.][0-9]*)?|[.][0-9]+)"
_FASTQ_ENDING = r"[.](fq|fastq)([.](gz|gzip|bz2))?"
_LIBRARY_LISTS = ("libraryStrategy", "librarySource", "librarySelection", "platform")
_PHOTO_FILES = ("originalUrl", "bulkLoadFile", "img1024")


def shapes_text(configuration: Configuration) -> str:
    prefixes = "".join(f"@prefix {name}: <{PREFIXES[name]}> .\n" for name in ("sh", "xsd", "stook"))
    return prefixes + "".join(_EntityShapes(entity, configuration).text() for entity in configuration.entities)


class _EntityShapes:
    def __init__(self, entity: Entity, configuration: Configuration) -> None:
        self._entity, self._configuration = entity, configuration

    @cached_property
    def _paths(self) -> dict[str, str]:
        return {column: f"sh:path <{iri}>" for column, iri in terms.properties(self._entity).items()}

    def text(self) -> str:
        entity = self._entity
        shapes = [shape for attribute in entity.attributes for shape in self._of_type(attribute)]
        if entity.type != "Fastq":
            shapes += self._identifier(entity.unique_key, "ERROR")
        shapes += [shape for rule in (self._implied_rule(), *entity.rules) for shape in self._of_rule(rule)]
        target = f"sh:targetClass <{terms.own_class(entity)}>"
        properties = ",\n    ".join(f"[ {shape} ]" for shape in dict.fromkeys(shapes) if shape.startswith("sh:path"))
        whole = [
            f"[] a sh:NodeShape ; {target} ;\n  {shape} .\n"
            for shape in dict.fromkeys(shapes)
            if not shape.startswith("sh:path")
        ]
        name = f"<urn:geome:shape:{entity.concept_alias}>"
        return f"\n{name} a sh:NodeShape ; {target} ;\n  sh:property\n    {properties} .\n{''.join(whole)}"

    def _implied_rule(self) -> Rule:
        """A record needs its keys, and a FASTA record its sequence, whatever the configuration says."""
        entity, columns = self._entity, []
        if parent_key := self._configuration.parent_key(entity):
            columns.append(parent_key)
        if not entity.makes_its_key:
            columns.append(entity.unique_key)
        if entity.type == "Fasta":
            columns.append("sequence")
        return Rule(name="RequiredValue", level="ERROR", columns=tuple(columns))

    def _of_type(self, attribute: Attribute) -> Iterator[str]:
        column = attribute.column
        if not (attribute.delimited_by or column == "filenames"):
            yield self._cell(column, "ERROR", "sh:maxCount 1")
        if attribute.data_type != "STRING":
            datatype, code, message = _TYPES[attribute.data_type]
            typed = _either(f"sh:datatype xsd:{datatype}", *_stand_ins(attribute))
            if code == "bad-date":
                message = f"{message} {attribute.data_format}".strip()
            yield self._cell(column, "ERROR", typed, code, message)

    def _of_rule(self, rule: Rule) -> Iterable[str]:
        column, level = rule.column, rule.level
        match rule.name:
            case "RequiredValue":
                made = self._entity.unique_key if self._entity.makes_its_key else None
                return [self._cell(each, level, "sh:minCount 1") for each in rule.columns if each != made]
            case "RequiredValueInGroup":
                message = f"is missing, and one of {', '.join(rule.columns)} is required"
                return [_record(rule.columns[0], level, map(self._filled, rule.columns), "missing-in-group", message)]
            case "RequireValueIfOtherColumn":
                options = f"{self._paths[rule.other_column]} ; sh:maxCount 0", self._filled(column)
                message = f"is needed where {rule.other_column} is given"
                return [_record(column, level, options, "missing-dependent", message)]
            case "ControlledVocabulary":
                return [self._listed(column, level, self._configuration.value_lists[rule.list_name])]
            case "NumericRange":
                return [self._in_range(rule)]
            case "MinMaxNumber":
                return self._in_order(rule)
            case "RegExp":
                test = _pattern(rule.pattern, any_case=rule.case_insensitive)
                return [self._cell(column, level, test, "bad-format", f"does not match the pattern {rule.pattern}")]
            case "ValidURL":
                test = _pattern(r"https?://[^\s/?#][^\s]*", any_case=True)
                return [self._cell(column, level, test, "bad-url", "is not a valid web address")]
            case "ValidForURI" if column != self._entity.unique_key:
                return [self._cell(column, level, "sh:minCount 1"), *self._identifier(column, level)]
        return self._of_file_rule(rule.name, level)

    def _of_file_rule(self, name: str, level: str) -> Iterable[str]:
        match name:
            case "ValidPhotoFile":
                options = [self._filled(each) for each in _PHOTO_FILES if each in self._paths]
                if "processed" in self._paths:
                    options.append(f"{self._filled('processed')} ; {_pattern('true', any_case=True)}")
                return [_record("originalUrl", level, options, "missing-photo", "is missing, so the photo has no file")]
            case "ValidFastqLibraryLayout":
                return [self._cell("libraryLayout", level, 'sh:in ("single" "paired")', "bad-library-layout")]
            case "ValidFastqFilenames":
                return self._file_names(level)
            case "ValidFastqMetadata":
                return self._library(level)
        return ()

    def _identifier(self, column: str, level: str) -> list[str]:
        message = "may hold only letters, digits and + = : . _ ( ) ~ *"
        return [self._cell(column, level, _pattern(LOCAL_IDENTIFIER), "bad-identifier", message)]

    def _listed(self, column: str, level: str, values: ValueList, code: str = "not-in-vocabulary") -> str:
        kind = published_type(self._entity, self._entity.columns[column])
        lists = {rule.list_name for rule in self._entity.rules if rule.column == column and rule.list_name}
        # Where one list ignores case, the mapping publishes the list's own spelling.
        if kind == "STRING" and (not values.case_insensitive or lists == {values.alias}):
            test = f"sh:in ({' '.join(map(literal, values.values))})"
        else:
            escaped = (re.sub(r"([\\.^$*+?()\[\]{}|])", r"\\\1", value) for value in values.values)
            test = _pattern("|".join(escaped), values.case_insensitive or kind == "BOOLEAN")
        return self._cell(column, level, test, code, f"is not in the list {values.alias}")

    def _in_order(self, rule: Rule) -> Iterator[str]:
        for column in rule.named:
            yield self._cell(column, rule.level, _pattern(_NUMBER), "not-a-number", "is not a number")
        ordered = f"sh:lessThanOrEquals <{terms.properties(self._entity)[rule.maximum_column]}>"
        message = f"is not at most {rule.maximum_column}"
        yield self._cell(rule.minimum_column, rule.level, ordered, "min-above-max", message)

    def _in_range(self, rule: Rule) -> str:
        attribute = self._entity.columns[rule.column]
        bounds = [(*_BOUNDS[operator], number) for operator, number in BOUND.findall(rule.range)]
        within = "sh:and ( " + " ".join(f"[ sh:{name} {number} ]" for name, _, number in bounds) + " )"
        # In a column of numbers, the type's own shape says that a text is none.
        others = _stand_ins(attribute) if attribute.data_type == "STRING" else ["sh:datatype xsd:string"]
        message = f"is out of range: it must be {' and '.join(f'{words} {number}' for _, words, number in bounds)}"
        return self._cell(rule.column, rule.level, _either(within, *others), "out-of-range", message)

    def _file_names(self, level: str) -> Iterator[str]:
        for layout, count, name, advice in (
            ("single", 1, f".+{_FASTQ_ENDING}", "one file ending in .fq or .fastq"),
            ("paired", 2, f".[^._-]*[._-].*[12]{_FASTQ_ENDING}", "two files, ending like .1.fq and .2.fq"),
        ):
            fitting = f"{self._paths['filenames']} ; sh:minCount {count} ; sh:maxCount {count} ; {_pattern(name)}"
            options = self._unless("libraryLayout", layout), fitting
            yield _record("filenames", level, options, "bad-file-names", f"must be {advice}, for a {layout} library")

    def _library(self, level: str) -> Iterator[str]:
        lists = self._configuration.value_lists
        for column in (column for column in _LIBRARY_LISTS if column in lists and column in self._paths):
            yield self._listed(column, level, lists[column], "bad-library")
        if not {"platform", "instrumentModel"} <= self._paths.keys():
            return
        platforms = lists["platform"].values if "platform" in lists else list(lists)
        for platform in platforms:
            if platform in lists:
                models = f"{self._paths['instrumentModel']} ; sh:in ({' '.join(map(literal, lists[platform].values))})"
                options = self._unless("platform", platform), models
                yield _record("instrumentModel", level, options, "bad-library", f"is not in the list {platform}")

    def _unless(self, column: str, value: str) -> str:
        return f"sh:not [ {self._paths[column]} ; sh:hasValue {literal(value)} ]"

    def _filled(self, column: str) -> str:
        return f"{self._paths[column]} ; sh:minCount 1"

    def _cell(self, column: str, level: str, test: str, code: str = "", message: str = "") -> str:
        return f"{self._paths[column]} ; {test} ; {_about(column, level, code, message)}"


def _record(column: str, level: str, options: Iterable[str], code: str, message: str) -> str:
    return f"{_either(*options)} ; {_about(column, level, code, message)}"


def _about(column: str, level: str, code: str, message: str) -> str:
    facts = {"sh:name": column, "stook:findingCode": code, "sh:message": message}
    said = [f"{predicate} {literal(text)}" for predicate, text in facts.items() if text]
    if level == "WARNING":
        said.append("sh:severity sh:Warning")
    return " ; ".join(said)


def _either(*options: str) -> str:
    return f"sh:or ( {' '.join(f'[ {option} ]' for option in options)} )"


def _pattern(pattern: str, any_case: bool = False) -> str:
    test = f"sh:pattern {literal(f'^({pattern})$')}"
    return f'{test} ; sh:flags "i"' if any_case else test


def _stand_ins(attribute: Attribute) -> list[str]:
    """The words that may stand for a value."""
    words = ["unknown"] if attribute.allow_unknown else []
    if attribute.allow_tbd and attribute.data_type != "BOOLEAN":
        words += ["tbd", "to be determined"]
    return [_pattern("|".join(words), any_case=True)] if words else []
