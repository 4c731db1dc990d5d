"""An answer as bytes, within the limit on its size."""

import io
from collections.abc import Iterable
from typing import TYPE_CHECKING

import orjson
import pyoxigraph as ox

from stook.model.errors import QueryError
from stook.model.limits import Limits
from stook.model.namespaces import PREFIXES, RDF

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

Results = ox.QuerySolutions | ox.QueryBoolean | Iterable[ox.Triple]


def serialised(results: Results, media_type: str, limits: Limits) -> bytes:
    output = _LimitedOutput(limits)
    try:
        if isinstance(results, ox.QuerySolutions | ox.QueryBoolean):
            results.serialize(output, ox.QueryResultsFormat.from_media_type(media_type))
        else:
            prefixes = PREFIXES if media_type in ("text/turtle", "application/trig") else None
            ox.serialize(results, output, ox.RdfFormat.from_media_type(media_type), prefixes=prefixes)
    finally:
        output.refuse_if_full()
    body = output.getvalue()
    if media_type == "application/ld+json":
        return _with_type_keyword(body)
    # An XML parser would turn a bare carriage return into a line feed.
    return body.replace(b"\r", b"&#13;") if media_type.endswith("xml") else body


def _with_type_keyword(expanded: bytes) -> bytes:
    """Oxigraph writes rdf:type as an ordinary key, where framing does not see it, and may repeat a node."""
    nodes: dict[str, dict[str, list[object]]] = {}
    for written in orjson.loads(expanded):
        node = nodes.setdefault(written.pop("@id"), {})
        for key, values in written.items():
            for value in values:
                if key == RDF + "type" and "@id" in value:
                    node.setdefault("@type", []).append(value["@id"])
                else:
                    node.setdefault(key, []).append(value)
    return orjson.dumps([{"@id": name, **node} for name, node in nodes.items()])


class _LimitedOutput(io.BytesIO):
    def __init__(self, limits: Limits) -> None:
        super().__init__()
        self._limits = limits

    def write(self, data: "ReadableBuffer") -> int:
        written = super().write(data)
        self.refuse_if_full()
        return written

    def refuse_if_full(self) -> None:
        if self.tell() > self._limits.max_result_bytes:
            limit = self._limits.stated("max_result_bytes")
            raise QueryError("result-too-large", f"The answer has more bytes than {limit}. Use LIMIT, or a dump.")
