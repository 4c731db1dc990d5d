"""A profile ready for use: what to read, how to normalise, the mapping and the shapes."""

import inspect
import re
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial

from stook.model import extensions, terms
from stook.model.errors import ProfileError
from stook.model.findings import Level
from stook.model.namespaces import local_name
from stook.model.property_paths import PropertyPath, parse_path
from stook.profile.files import ProfileFiles, is_bundled_file, parsed_yaml
from stook.profile.lift.mapping import Mapping
from stook.profile.lift.references import RecordFields
from stook.profile.lift.templates import TermMap
from stook.profile.lift.yarrrml import compile_yarrrml
from stook.profile.mistakes import shape_mistakes, spec_mistakes
from stook.profile.normalise import registry, text
from stook.profile.normalise.fields import Derivation, FieldRule, FieldRules
from stook.profile.normalise.outcomes import Normaliser
from stook.profile.pages import PageLayout, declared_pages, page_mistakes
from stook.profile.pitfalls import Pitfalls, pitfalls_of
from stook.profile.shacl.shapes import Shape, Shapes, parse_shapes
from stook.profile.spec import ColumnRuleSpec, KeyLocator, LookupSpec, Spec, parse_spec
from stook.profile.structures import structures
from stook.profile.text_fields import text_fields
from stook.read.archive_layout import ArchiveLayout, ColumnRule
from stook.read.records import Layout, folded

_NOT_FACETS = ("q", "page", "size", "format", "source")


class MissingListError(ProfileError):
    """A field is normalised by its list of values, and no shape gives it one."""


@dataclass(frozen=True, eq=False)
class Profile:
    files: ProfileFiles
    spec: Spec
    layout: Layout
    rules: FieldRules
    mapping: Mapping
    shapes: Shapes
    field_shapes: dict[str, list[Shape]]
    facets: dict[str, PropertyPath]
    mapping_mistakes: tuple[ProfileError, ...] = ()

    @cached_property
    def mistakes(self) -> list[ProfileError]:
        """What it can be run with, but surely not as its author meant."""
        locator = KeyLocator({name: parsed_yaml(content, name) for name, content in self.files.specs})
        own_shapes = tuple((name, content) for name, content in self.files.shapes if not is_bundled_file(name))
        return [
            *spec_mistakes(self.spec, locator),
            *self.mapping_mistakes,
            *shape_mistakes(own_shapes),
            *page_mistakes(self.files, self.spec, self.mapping, locator),
        ]

    @cached_property
    def pages(self) -> dict[terms.TermText, PageLayout]:
        """For each class, how its records are shown."""
        return declared_pages(self.files)

    @property
    def name(self) -> str:
        return self.spec.name

    @cached_property
    def compared(self) -> frozenset[str]:
        """The fields that rules across records look at."""
        naming_source = [self.spec.source] if self.spec.source else []
        return frozenset([*self.spec.key, *self.spec.constant, *_unique_fields(self.spec), *naming_source])

    @cached_property
    def lookups(self) -> dict[str, LookupSpec]:
        return {name: field.lookup for name, field in self.spec.fields.items() if field.lookup}

    @cached_property
    def recommended(self) -> dict[str, str]:
        """The shapes that recommend a value, each with its property's name. Completeness is counted by these."""
        shapes = (shape for shapes in self.field_shapes.values() for shape in shapes)
        asking = [shape for shape in shapes if shape.recommends_value and shape.path]
        return {shape.iri: local_name(terms.iri_of(shape.path[0])) for shape in asking}

    @cached_property
    def recommended_by_class(self) -> dict[frozenset[str], list[Shape]]:
        """Those shapes again, by the classes that they are for."""
        found = defaultdict(list)
        for iri in self.recommended:
            shape = self.shapes.by_iri[iri]
            if shape.classes:
                found[shape.classes].append(shape)
        return dict(found)

    @cached_property
    def pitfalls(self) -> Pitfalls:
        return pitfalls_of(self.files, self.spec, self.mapping)

    def provided_field(self, field: str, present: dict[str, object]) -> str:
        """The provider's field behind a derived one."""
        while field in self.spec.derive:
            inputs = self.spec.derive[field].inputs
            field = next((name for name in inputs if name in present), inputs[0])
        return field

    def __reduce__(self) -> tuple[object, tuple[ProfileFiles]]:
        # Compiled mappings are closures, so a worker is sent the text and compiles it, once.
        return compile_profile, (self.files,)


@lru_cache(maxsize=64)
def compile_profile(files: ProfileFiles) -> Profile:
    documents = {name: parsed_yaml(content, name) for name, content in files.specs}
    spec = parse_spec(documents)
    locator = KeyLocator(documents)
    _check_field_names(spec, locator)
    if spec.protocol and not extensions.load("readers", spec.protocol):
        raise locator.error(
            f"{spec.protocol!r} is no reader; choose from {', '.join(extensions.names('readers'))}", "protocol"
        )
    mapping, mapping_mistakes = _mapping(files, spec)
    shapes = parse_shapes(dict(files.shapes))
    if shapes.target_classes and not mapping.may_give(shapes.target_classes):
        cause = "no shape targets a class that the mapping gives, so nothing would be checked"
        raise ProfileError(cause, ", ".join(name for name, _ in files.shapes))
    field_shapes = _field_shapes(shapes, mapping, spec)
    nested = _nested_fields(mapping)
    rules = FieldRules(
        {name: _field_rule(name, spec, field_shapes.get(name, []), name in nested, locator) for name in spec.fields},
        {name: field.default for name, field in spec.fields.items() if field.default},
        {name: _derivation(name, spec, locator) for name in spec.derive},
    )
    return Profile(
        files=files,
        spec=spec,
        layout=_layout(spec, rules, mapping, field_shapes, locator),
        rules=rules,
        mapping=mapping,
        shapes=shapes,
        field_shapes=field_shapes,
        facets=_facets(spec, locator),
        mapping_mistakes=mapping_mistakes,
    )


def _mapping(files: ProfileFiles, spec: Spec) -> tuple[Mapping, tuple[ProfileError, ...]]:
    """A bundled mapping may ask for more than a profile that borrows it has, so that is no mistake."""
    fields = RecordFields(structures(spec), tuple(spec.key))
    maps, mistakes = [], []
    for name, yaml in files.mappings:
        found: list[ProfileError] = []
        maps += compile_yarrrml(yaml, name, fields, found.append)
        if not is_bundled_file(name):
            mistakes += found
    return Mapping(tuple(maps)), tuple(mistakes)


def _unique_fields(spec: Spec) -> list[str]:
    return [name for rule in spec.unique for name in (rule.field, rule.within) if name]


def _check_field_names(spec: Spec, locator: KeyLocator) -> None:
    known = set(spec.fields)
    for name, derived in spec.derive.items():
        if name in known:
            raise locator.error(f"{name!r} is both read and derived", "derive", name)
        if unknown := [each for each in derived.inputs if each not in known]:
            raise locator.error(f"there is no field {unknown[0]!r} before this one", "derive", name, "from")
        known.add(name)
    uses = {
        "key": spec.key,
        "headerless": spec.headerless,
        "sheets": [name for columns in spec.sheets.values() for name in columns],
        "source": [spec.source] if spec.source else [],
        "duplicates": [spec.duplicates.identifiers, spec.duplicates.otherwise] if spec.duplicates else [],
        "constant": list(spec.constant),
        "together": [name for group in spec.together for name in group],
        "unique": _unique_fields(spec),
    }
    for key, names in uses.items():
        if unknown := [name for name in names if name not in known]:
            raise locator.error(f"there is no field {unknown[0]!r}", key)


def _field_shapes(shapes: Shapes, mapping: Mapping, spec: Spec) -> dict[str, list[Shape]]:
    """A shape belongs to the field that its `sh:name` gives, or to the only one mapped to its path."""
    found = defaultdict(list)
    for shape in shapes:
        if shape.classes and not mapping.may_give(shape.classes):
            continue
        name = shape.facts.get("name")
        if name in spec.derive:
            found[_first_input(name, spec)].append(shape)
        elif name not in spec.fields:
            mapped = mapping.fields_for(shape.path[-1]) if shape.path else set()
            name = mapped.pop() if len(mapped) == 1 else None
        if name in spec.fields:
            found[str(name)].append(shape)
    return dict(found)


def _first_input(name: str, spec: Spec) -> str:
    return _first_input(spec.derive[name].inputs[0], spec) if name in spec.derive else name


def _nested_fields(mapping: Mapping) -> set[str]:
    nested = set()
    for triples_map in mapping.maps:
        term_maps = [rule.target for rule in triples_map.rules if isinstance(rule.target, TermMap)]
        for iterator in triples_map.iterators:
            key_paths = [iterator.keys + path.keys for term_map in term_maps for path in term_map.references]
            nested |= {keys[0] for keys in key_paths if len(keys) > 1}
    return nested


def _field_rule(name: str, spec: Spec, shapes: list[Shape], nested: bool, locator: KeyLocator) -> FieldRule:
    field = spec.fields[name]
    steps: list[Normaliser] = []
    for step in field.normalise:
        listing = next((shape for shape in shapes if shape.options), None)
        if step == registry.LISTED and listing:
            spellings = {each: option.value for option in listing.options for each in (option.value, *option.spellings)}
            steps.append(text.listed(spellings, advised=listing.level is Level.MESSAGE))
        elif step == registry.LISTED:
            cause = f"'listed' is no normaliser here, since no shape gives {name} a list with sh:in"
            raise MissingListError(str(locator.error(cause, "fields", name, "normalise")))
        elif normaliser := registry.NORMALISERS.get(step) or extensions.load("normalisers", step):
            steps.append(normaliser)
        else:
            choices = ", ".join([*registry.NORMALISERS, *extensions.names("normalisers")])
            known = f"choose from {choices}, or {registry.LISTED} for a field with sh:in"
            raise locator.error(f"{step!r} is no normaliser here; {known}", "fields", name, "normalise")
    try:
        split = re.compile(field.split) if field.split else None
    except re.error as error:
        raise locator.error(f"split is not a regular expression: {error}", "fields", name, "split") from None
    return FieldRule(tuple(steps), split, field.join, nested or field.nested)


def _derivation(name: str, spec: Spec, locator: KeyLocator) -> Derivation:
    derived = spec.derive[name]
    function = registry.DERIVERS.get(derived.use) or extensions.load("derivers", derived.use)
    if function is None:
        known = ", ".join([*registry.DERIVERS, *extensions.names("derivers")])
        raise locator.error(f"{derived.use!r} is no deriver; choose from {known}", "derive", name, "use")
    try:
        inspect.signature(function).bind(*derived.inputs, **derived.options)
        re.compile(derived.options.get("pattern", ""))
        from_nothing = function(*[None] * len(derived.inputs), **derived.options)
    except (TypeError, LookupError, re.error) as error:
        raise locator.error(f"{derived.use} cannot be used so: {error}", "derive", name) from None
    return Derivation(partial(function, **derived.options), tuple(derived.inputs), needs_input=not from_nothing)


def _facets(spec: Spec, locator: KeyLocator) -> dict[str, PropertyPath]:
    paths = {}
    for name, path in spec.facets.items():
        try:
            if name in _NOT_FACETS:
                raise ValueError(f"{name!r} already means something in a search")
            paths[name] = parse_path(path)
        except ValueError as error:
            raise locator.error(str(error), "facets", name) from None
    return paths


def _layout(
    spec: Spec, rules: FieldRules, mapping: Mapping, field_shapes: dict[str, list[Shape]], locator: KeyLocator
) -> Layout:
    exact = spec.headers == "exact"
    spellings: dict[str, str] = {}
    for name, field in spec.fields.items():
        for spelling in (name, *field.aliases):
            if (other := spellings.setdefault(spelling if exact else folded(spelling), name)) != name:
                raise locator.error(f"{spelling!r} already spells {other!r}", "fields", name)

    def required(name: str) -> bool:
        shapes = field_shapes.get(name, [])
        demanded = any(shape.targeted and shape.requires_value and shape.level is Level.ERROR for shape in shapes)
        return (demanded or name in spec.key) and not spec.fields[name].default

    def using(normalisers: frozenset[str]) -> frozenset[str]:
        return frozenset(name for name, field in spec.fields.items() if normalisers & set(field.normalise))

    return Layout(
        formats=tuple(spec.formats),
        fields=spellings,
        required=tuple(filter(required, spec.fields)),
        protocol=spec.protocol,
        exact=exact,
        sheets=tuple(spec.sheets),
        positional=tuple(spec.headerless),
        dated=using(registry.READ_DATES),
        numeric=using(registry.READ_THOUSANDS),
        fractional=using(registry.READ_DEGREES),
        textual=text_fields(spec, mapping),
        strict_line_endings=spec.line_endings == "dos-or-unix",
        envelopes=tuple(spec.envelopes),
        elements=frozenset(spec.elements),
        nested=frozenset(name for name, rule in rules.fields.items() if rule.nested),
        unknown_level=Level.WARNING if spec.unknown_fields == "warn" else Level.MESSAGE,
        archive=_archive_layout(spec, rules, locator),
    )


def _archive_layout(spec: Spec, rules: FieldRules, locator: KeyLocator) -> ArchiveLayout | None:
    if spec.archive is None:
        return None
    tables = spec.archive.tables
    named = [*filter(None, spec.archive.records.values()), *(rule.field for each in tables.values() for rule in each)]
    if unknown := [name for name in named if name not in spec.fields]:
        raise locator.error(f"there is no field {unknown[0]!r}", "archive")

    def compiled(rule: ColumnRuleSpec) -> ColumnRule:
        when = {folded(column): cell for column, cell in rule.when.items()}
        return ColumnRule(rule.field, tuple(rule.columns), when, rule.values)

    return ArchiveLayout(
        records=spec.archive.records,
        rules={name: tuple(map(compiled, each)) for name, each in tables.items()},
        prefers_headers=spec.archive.columns == "header",
        lists={name: rule.split for name, rule in rules.fields.items() if rule.split},
    )
