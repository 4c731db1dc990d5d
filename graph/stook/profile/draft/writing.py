"""A plan as the three files of a profile, with comments that say what to look at."""

import re
from collections.abc import Iterable, Iterator

from stook.model.findings import counted, printable
from stook.model.namespaces import PREFIXES
from stook.model.terms import literal
from stook.profile.draft.kinds import Kind
from stook.profile.draft.plan import DIGEST, Field, Part, Plan
from stook.profile.draft.survey import Survey
from stook.profile.lift.paths import quoted_key

_MAPPING = "record.yarrrml.yml"
_DATATYPES = {Kind.INTEGER: "xsd:integer", Kind.DECIMAL: "xsd:decimal", Kind.BOOLEAN: "xsd:boolean"}
_PATHS = {"record": "{}", "site": "(schema:location {})", "point": "(schema:location schema:geo {})"}
_COUNTRIES = ("siteCountry", "originCountry")
_PLAIN = re.compile(r"[\w$][\w$()#.:/~-]*(?<!:)")
_PLAIN_KEY = re.compile(r"\w+")


def written(plan: Plan, found: Survey, *, name: str, title: str) -> dict[str, str]:
    namespace = f"urn:stook:profile:{name}:"
    files = {
        "profile.yml": _spec(plan, found, [f"name: {name}", f"title: {_scalar(title)}"], namespace),
        _MAPPING: _mapping(plan, namespace),
        "shapes.ttl": _shapes(plan, namespace),
    }
    return {file: "".join(f"{line}\n" for line in lines) for file, lines in files.items()}


def _spec(plan: Plan, found: Survey, naming: list[str], namespace: str) -> Iterator[str]:
    yield f"# Drafted from the {counted(found.count, 'record')} of {printable(found.file.name)}. Change what is wrong."
    yield from naming
    yield from _reading(plan, found)
    yield "\n# Each column, with what it was taken to hold. `aliases` are its spellings in files."
    yield "fields:"
    yield from (f"  {field.name}:{_field_keys(field)}  # {field.holds}" for field in plan.fields)
    if plan.derive:
        yield "\n# Fields that are made from others."
        yield "derive:"
        yield from (f"  {name}: {{use: {use}, from: {_list(inputs)}}}" for name, (use, inputs) in plan.derive.items())
    absent = [name for name in _COUNTRIES if name not in plan.derive]
    if len(absent) == 1:
        yield "# The shared mapping of countries also asks for this field, which these records do not have."
        yield f"absent: {_list(absent)}"
    yield from _key(plan)
    if point := plan.on("point"):
        yield "# If one of these is left out, so is the other."
        yield f"together: [{_list(field.name for field in point)}]"
    if plan.facets:
        yield "\n# What a search can be narrowed by."
        yield "facets:"
    for facet, steps in plan.facets.items():
        yield f"  {facet}: " + "/".join(re.sub("^own:(.*)", rf"<{namespace}\1>", step) for step in steps)
    shared = ["shared/taxa.yarrrml.yml"] if "taxa" in plan.derive else []
    if len(absent) < len(_COUNTRIES):
        shared.append("shared/countries.yarrrml.yml")
    yield f"\nmappings: {_list([_MAPPING, *shared])}"
    yield "shapes: [shapes.ttl]"


def _reading(plan: Plan, found: Survey) -> Iterator[str]:
    outline = found.outline
    if outline.exact:
        yield "# Some columns differ only in case, spaces or the like."
        yield "headers: exact"
    if outline.sheet:
        yield "# Only the fullest sheet is read."
        yield f"sheets: {{{_scalar(outline.sheet)}: {_list(field.name for field in plan.fields)}}}"
    if outline.envelope:
        yield "# The records are in this array. What stands beside it is not published."
        yield f"envelopes: {_list([outline.envelope])}"


def _field_keys(field: Field) -> str:
    column, keys = field.column, []
    if column.header != field.name:
        keys.append(f"aliases: {_list([column.header.strip()])}")
    if column.is_nested:
        keys.append("nested: true")
    if column.is_ordered:
        keys.append('join: ", "')
    if field.separator:
        keys.append(f"split: '{re.escape(field.separator)}'")
    if field.normalise:
        keys.append(f"normalise: {_list(field.normalise)}")
    return f" {{{', '.join(keys)}}}" if keys else ""


def _key(plan: Plan) -> Iterator[str]:
    if plan.key:
        yield "\n# The key makes a record's IRI. It is unique in this file; make sure that it always is."
    else:
        yield "\n# No column identifies a record, so the key is made from all its values: a record that is edited gets"
        yield "# a new IRI, and one that repeats another in every column is rejected. Identifiers are better."
    yield f"key: {_list([field.name for field in plan.key] or [DIGEST])}"


def _mapping(plan: Plan, namespace: str) -> Iterator[str]:
    yield "# Turns a record into triples. A column that was not recognised has a term of its own, under `own`."
    yield "# Before you publish, put a namespace of yours there, here and in the other two files, or use known terms."
    yield "prefixes:"
    yield f'  own: "{namespace}"'
    yield from (f"  {prefix}: {PREFIXES[prefix]}" for prefix in ("dwc", "schema", "xsd"))
    yield "\nmappings:"
    site, point, nested = plan.on("site", "point"), plan.on("point"), [each for each in plan.fields if each.parts]
    rules = ["[a, [schema:Thing, own:Record]]", "[schema:isPartOf, $(_source)~iri]"]
    if not any(field.predicate == "schema:identifier" for field in plan.key):
        rules.append("[schema:identifier, $(_key)]")
    rules += map(_field_rule, plan.on("record"))
    rules += [f"[{predicate}, $({dated}.year), xsd:gYear]" for dated, predicate in plan.years.items()]
    if site:
        rules.append("{p: schema:location, o: {mapping: site}}")
    yield from _triples_map("record", "$[*]", "$(_record)", rules)
    if site:
        rules = ["[a, schema:Place]"]
        if "siteCountry" in plan.derive:
            # The link comes before the provider's word for the country, which a page then does not repeat.
            rules.append("[schema:addressCountry, $(_hub)countries/$(siteCountry.code)~iri]")
        rules += map(_field_rule, plan.on("site"))
        if point:
            rules.append("{p: schema:geo, o: {mapping: point}}")
        yield from _triples_map("site", _having(site), "$(_record)#site", rules)
    if point:
        rules = ["[a, schema:GeoCoordinates]", *map(_field_rule, point)]
        yield from _triples_map("point", _having(point), "$(_record)#site-point", rules)
    for field in nested:
        subject = f"$(_record)#{field.name}-$(_position)"
        yield from _triples_map(f"each-{field.name}", f"$[*].{field.name}[*]", subject, map(_part_rule, field.parts))


def _having(fields: list[Field]) -> str:
    return f"$[?({' || '.join(f'@.{field.name}' for field in fields)})]"


def _triples_map(name: str, iterator: str, subject: str, rules: Iterable[str]) -> Iterator[str]:
    yield f"  {name}:"
    yield f'    sources: [[records.json~jsonpath, "{iterator}"]]'
    yield f"    s: {subject}"
    yield "    po:"
    yield from (f"      - {rule}" for rule in rules)


def _field_rule(field: Field) -> str:
    if field.parts:
        return f"{{p: {field.predicate}, o: {{mapping: each-{field.name}}}}}"
    if field.dated:
        return f"[{field.predicate}, $({field.dated}.value), xsd:$({field.dated}.type)]"
    return _rule(field.predicate, field.name, field.kind)


def _part_rule(part: Part) -> str:
    is_plain = all(_PLAIN_KEY.fullmatch(key) and key != "position" and key[0] != "_" for key in part.keys)
    path = ".".join(part.keys) if is_plain else "".join(map(quoted_key, part.keys))
    return _rule(part.predicate, re.sub(r"[()$]", r"\\\g<0>", path), part.kind)


def _rule(predicate: str, reference: str, kind: Kind) -> str:
    value = f"$({reference})~iri" if kind is Kind.URL else f"$({reference})"
    return _list([predicate, value, *filter(None, [_DATATYPES.get(kind)])])


def _shapes(plan: Plan, namespace: str) -> Iterator[str]:
    yield "# The rules for a record. One that breaks a rule is rejected; under sh:Warning only the value is left out,"
    yield "# and under sh:Info it is kept, with a message. A required field has sh:minCount 1 and no severity."
    yield f"@prefix own: <{namespace}> ."
    yield from (f"@prefix {prefix}: <{PREFIXES[prefix]}> ." for prefix in ("dwc", "schema", "sh", "xsd"))
    yield "\nown:RecordShape a sh:NodeShape ;"
    yield "  sh:targetClass own:Record ;"
    yield "  sh:property"
    yield " ,\n".join(f"    [ {' ; '.join(_constraints(field, field in plan.key))} ]" for field in plan.fields) + " ."


def _constraints(field: Field, is_key: bool) -> Iterator[str]:
    yield f'sh:name "{field.name}"'
    yield f"sh:path {_PATHS[field.node].format(field.predicate)}"
    if is_key:
        yield "sh:minCount 1"
    if field.is_single and not field.column.is_nested:
        yield "sh:maxCount 1"
    if field.kind in _DATATYPES:
        yield f"sh:datatype {_DATATYPES[field.kind]}"
    if field.kind is Kind.URL:
        yield "sh:nodeKind sh:IRI"
    if not is_key:
        yield "sh:severity sh:Info" if field.kind is Kind.TEXT else "sh:severity sh:Warning"
    if field.options and not is_key:
        yield f"sh:in ({' '.join(map(literal, field.options))})"


def _list(texts: Iterable[str]) -> str:
    return f"[{', '.join(map(_scalar, texts))}]"


def _scalar(text: str) -> str:
    """Text as YAML reads it back, even between brackets."""
    if _PLAIN.fullmatch(text):
        return text
    return '"' + printable(text.replace("\\", "\\\\").replace('"', '\\"')) + '"'
