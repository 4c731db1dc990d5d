"""A SHACL result in a curator's words."""

from collections.abc import Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

from stook.model.caching import cached_when_short
from stook.model.findings import Level
from stook.model.namespaces import local_name
from stook.profile.normalise.text import fold
from stook.profile.shacl.shapes import Option, Shape

# One bad value often breaks several constraints; the first of these says it best.
TELLING_FIRST = ("In", "Datatype", "NodeKind", "Pattern", "Or")

_NUMBERS = ("decimal", "double", "float")
_DATES = ("date", "dateTime", "gYear", "gYearMonth", "time")
_BOUNDS = {"minExclusive": "above", "minInclusive": "at least", "maxExclusive": "below", "maxInclusive": "at most"}
_MOST_OPTIONS_SHOWN = 9
_CLOSE = 0.7


class Wording(NamedTuple):
    code: str
    phrase: str
    """Follows the field and its value: `is not a number`."""
    suggestion: Option | None = None


def explain(component: str, shape: Shape, value: str | None) -> Wording:
    if component == "MinCount":
        if shape.level is Level.MESSAGE:
            return Wording("missing-recommended", shape.facts.get("message", "is recommended but missing"))
        count = shape.facts.get("minCount")
        phrase = "is required but missing" if shape.level is Level.ERROR else shape.facts.get("message", "is missing")
        return Wording("missing-value", phrase if count == "1" else f"needs at least {count} values")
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


def _of_value(component: str, shape: Shape) -> tuple[str, str]:
    datatype = local_name(shape.facts.get("datatype", ""))
    if component == "In":
        return "not-in-vocabulary", f"is not in the {'advised ' * (shape.level is Level.MESSAGE)}list"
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
    if component in ("MinLength", "MaxLength"):
        bound = shape.facts.get("minLength" if component == "MinLength" else "maxLength")
        return ("bad-format", f"should have at {'least' if component == 'MinLength' else 'most'} {bound} characters")
    return "constraint-failed", f"does not meet the shapes' {component} constraint"


@cached_when_short
def nearest(value: str, options: Sequence[Option]) -> Option | None:
    """The option that a value most likely meant, if any is close."""
    wanted = fold(value[:200])

    def likeness(option: Option) -> float:
        spellings = [fold(spelling) for spelling in (option.value, *option.spellings)]
        if wanted.isdigit():
            # Codes that merely share digits have nothing in common; a digit too many or too few is a slip.
            return float(wanted[:-1] == spellings[0] or wanted == spellings[0][:-1])
        stem = len(wanted) > 3 and any(word.startswith(wanted[:5]) for word in spellings[0].split())
        matchers = [SequenceMatcher(None, wanted, spelling) for spelling in spellings]
        # The quick ratio is an upper bound, which spares most of the slow comparisons.
        whole = max((each.ratio() for each in matchers if stem or each.quick_ratio() >= _CLOSE), default=0)
        return max(whole, 0.75 * stem + whole / 10)

    scores = sorted(((likeness(option), -index) for index, option in enumerate(options)), reverse=True)
    clear = scores and scores[0][0] >= _CLOSE and (len(scores) == 1 or scores[0][0] > scores[1][0])
    return options[-scores[0][1]] if clear else None
