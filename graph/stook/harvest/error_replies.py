"""JSON replies that report an error in their body. A web folder may hold a saved one in place of its data."""

import re

from stook.model.values import Json

# From BrAPI 1.3 a status has a messageType; before, it had a code of the server's choosing.
_ERROR_STATUS = re.compile(r"error|fail(ure|ed)?|fatal|[45]\d\d", re.IGNORECASE)


def reported_error(body: Json) -> str | None:
    """The message of an error in a reply's status, which may come with HTTP 200."""
    metadata = body.get("metadata") if isinstance(body, dict) else None
    for status in as_list(metadata.get("status") if isinstance(metadata, dict) else None):
        kind = str(status.get("messageType") or status.get("code")) if isinstance(status, dict) else ""
        if _ERROR_STATUS.fullmatch(kind):
            return str(status.get("message") or kind)
    return None


def as_list(value: Json) -> list[Json]:
    if isinstance(value, list):
        return value
    return [value] if value else []
