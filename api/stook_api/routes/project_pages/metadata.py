"""The fields in which a form gives the metadata of an expedition or of a file."""

from collections.abc import Mapping

METADATA_PREFIX = "metadata."


def metadata_in(fields: Mapping[str, object]) -> dict[str, str]:
    """By their own names. A field that was left empty is among them."""
    return {
        name.removeprefix(METADATA_PREFIX): value.strip()
        for name, value in fields.items()
        if name.startswith(METADATA_PREFIX) and isinstance(value, str)
    }
