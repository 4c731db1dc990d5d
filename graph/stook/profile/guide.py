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
    in_sheets = dict.fromkeys(chain(*profile.spec.sheets.values()))
    return [_guide(name, profile) for name in in_sheets or profile.spec.fields]


def _guide(name: str, profile: Profile) -> FieldGuide:
    field = profile.spec.fields[name]
    shapes = profile.field_shapes.get(name, [])
    described = (shape.facts["description"] for shape in shapes if "description" in shape.facts)
    listing = next((shape for shape in shapes if shape.options), None)
    single = any(shape.facts.get("maxCount") == "1" for shape in shapes)
    return FieldGuide(
        name=name,
        description=field.description or next(described, ""),
        status=_status(name, profile),
        several=bool(field.split) or not (single or "table" in profile.spec.formats),
        options=tuple(option for option in listing.options if option.value != field.default) if listing else (),
        only_advised=listing is not None and listing.level is Level.MESSAGE,
        aliases=tuple(field.aliases),
    )


def _status(name: str, profile: Profile) -> str:
    if name in profile.layout.required:
        return "required"
    if any(shape.recommends_value for shape in profile.field_shapes.get(name, [])):
        return "recommended"
    return "optional"
