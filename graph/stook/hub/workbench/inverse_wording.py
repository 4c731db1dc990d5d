"""A result on an inverse path is about what links to the focus node, and not about a property of its own."""

from stook.model.findings import quoted
from stook.profile.shacl.results import Result
from stook.profile.shacl.shapes import Shape


def inverse_sentence(result: Result, shape: Shape, name: str, value: str | None, phrase: str) -> str:
    """`name` is that of the property which is followed backwards."""
    if result.component == "MinCount" and shape.facts.get("minCount") == "1":
        return f"Nothing has {result.focus} as its {name}."
    if result.component == "MinCount":
        return f"Fewer than {shape.facts.get('minCount')} things have {result.focus} as their {name}."
    if result.component == "MaxCount":
        return f"Too many things have {result.focus} as their {name} (at most {shape.facts.get('maxCount')})."
    if value is None:
        return f"What has {result.focus} as its {name} {phrase}."
    return f"{quoted(value)}, which has {result.focus} as its {name}, {phrase}."
