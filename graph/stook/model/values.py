"""Names for the values that records hold, and for parsed JSON."""

from typing import Any, TypeAlias

Json: TypeAlias = Any
"""Parsed JSON or YAML: text, a number, a boolean, None, or a list or object of these. Its shape is not checked."""

JsonObject: TypeAlias = dict[str, Json]

FieldValue: TypeAlias = Any
"""What a field holds: text, or a list or object of such values. Only the profile knows which."""

RecordValues: TypeAlias = dict[str, FieldValue]
"""A record's values, by the names of its fields."""
