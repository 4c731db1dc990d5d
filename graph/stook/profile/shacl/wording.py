"""A SHACL result in a curator's words."""

from typing import NamedTuple

from stook.model.findings import Level
from stook.model.namespaces import local_name
from stook.profile.shacl.shapes import Option, Shape
from stook.profile.shacl.suggestions import nearest

# One bad value often breaks several constraints; the first of these says it best.
TELLING_FIRST = ("In", "Datatype", "NodeKind", "Pattern", "Or")

_NUMBERS = ("decimal", "double", "float")
_DATES = ("date", "dateTime", "gYear", "gYearMonth", "time")
_BOUNDS = {"minExclusive": "above", "minInclusive": "at least", "maxExclusive": "below", "maxInclusive": "at most"}
_MOST_OPTIONS_SHOWN = 9


class Wording(NamedTuple):
    code: str
    phrase: str
    """Follows the field and its value: `is not a number`."""
    suggestion: Option | None = None


def explain(component: str, shape: Shape, value: str | None) -> Wording:
    if component == "MinCount":
        return _missing(shape)
    if component == "MaxCount":
        return Wording("too-many-values", f"has too many values (at most {shape.facts.get('maxCount')})")
    if component.endswith(("Inclusive", "Exclusive")):
        bounds = [f"{words} {shape.facts[bound]}" for bound, words in _BOUNDS.items() if bound in shape.facts]
        return Wording("out-of-range", f"is out of range: it must be {' and '.join(bounds)}")
    code, phrase = _of_value(component, shape)
    suggestion = nearest(value, shape.options) if value and component == "In" else None
    phrase = shape.facts.get("message", phrase)
    if component == "In" and not suggestion and len(shape.options) <= _MOST_OPTIONS_SHOWN:
        phrase += f" ({', '.join(option.value for option in shape.options)})"
    return Wording(shape.facts.get("findingCode", code), phrase, suggestion)


def _missing(shape: Shape) -> Wording:
    if shape.level is Level.MESSAGE:
        return Wording("missing-recommended", shape.facts.get("message", "is recommended but missing"))
    count = shape.facts.get("minCount")
    if count != "1":
        return Wording("missing-value", f"needs at least {count} values")
    if shape.level is Level.ERROR:
        return Wording("missing-value", "is required but missing")
    return Wording("missing-value", shape.facts.get("message", "is missing"))


def _of_value(component: str, shape: Shape) -> tuple[str, str]:
    datatype = local_name(shape.facts.get("datatype", ""))
    if component == "In":
        advised = shape.level is Level.MESSAGE
        return "not-in-vocabulary", "is not in the advised list" if advised else "is not in the list"
    if component == "Datatype" and datatype in (*_NUMBERS, "integer"):
        return "not-a-number", "is not a number" if datatype in _NUMBERS else "is not a whole number"
    if component == "Datatype" and datatype in _DATES:
        return "bad-date", "is not a valid date"
    if component in ("NodeKind", "Pattern") and shape.facts.get("nodeKind", "").endswith("#IRI"):
        return "bad-url", "is not a valid web address"
    if component == "Pattern":
        return "bad-format", f"does not match the pattern {shape.facts.get('pattern')}"
    if component == "Datatype":
        return "bad-format", f"is not of the type {datatype}"
    if component == "MinLength":
        return "bad-format", f"should have at least {shape.facts.get('minLength')} characters"
    if component == "MaxLength":
        return "bad-format", f"should have at most {shape.facts.get('maxLength')} characters"
    return "constraint-failed", f"does not meet the shapes' {component} constraint"
