"""A profile's fields as a provider needs to know them, gathered from the profile and its shapes."""

from dataclasses import dataclass
from itertools import chain

from stook.model.findings import Level
from stook.profile.compiled import Profile
from stook.profile.shacl.shapes import Option


@dataclass(frozen=True)
class FieldGuide:
    name: str
    description: str
    status: str
    """Required, recommended or optional."""
    several: bool
    options: tuple[Option, ...]
    only_advised: bool
    aliases: tuple[str, ...]


def field_guides(profile: Profile) -> list[FieldGuide]:
    return [
        _guide(name, profile) for name in dict.fromkeys(chain(*profile.spec.sheets.values())) or profile.spec.fields
    ]


def _guide(name: str, profile: Profile) -> FieldGuide:
    field, shapes = profile.spec.fields[name], profile.field_shapes.get(name, [])
    described = (shape.facts["description"] for shape in shapes if "description" in shape.facts)
    recommended = any(shape.requires_value and shape.level is Level.MESSAGE for shape in shapes)
    listing = next((shape for shape in shapes if shape.options), None)
    single = any(shape.facts.get("maxCount") == "1" for shape in shapes)
    return FieldGuide(
        name,
        field.description or next(described, ""),
        "required" if name in profile.layout.required else "recommended" if recommended else "optional",
        bool(field.split) or not (single or "table" in profile.spec.formats),
        tuple(option for option in listing.options if option.value != field.default) if listing else (),
        listing is not None and listing.level is Level.MESSAGE,
        tuple(field.aliases),
    )
