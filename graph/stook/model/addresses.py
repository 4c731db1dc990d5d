"""The IRIs that a hub mints.

Triples are lifted, validated and kept under a placeholder base. The real base URL is put in on the
way out, so a hub can move without reading any provider's file again.
"""

import re
from functools import lru_cache
from urllib.parse import quote, urlsplit

from stook.model.errors import UsageError

HUB = "http://stook.invalid/"
DEFAULT_BASE_URL = "http://127.0.0.1:8000/"

CATALOG = HUB + "catalog"
SHARED_GRAPH = HUB + "graphs/shared"
PROVENANCE_GRAPH = HUB + "graphs/provenance"
VOCABULARY_GRAPH = HUB + "graphs/vocabularies"
SHAPES_GRAPH = HUB + "graphs/shapes"
QUALITY_GRAPH = HUB + "graphs/quality"

BUNDLED_SHAPES = "https://w3id.org/stook/shapes/"

_SOURCE_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9._-]{0,99}")
_BASE_PATH = re.compile(r"[A-Za-z0-9._~/-]*")
_BASE_HOST = re.compile(r"([A-Za-z0-9._-]+|\[[0-9A-Fa-f:]+\])(:[0-9]{1,5})?")


def source_iri(source: str, base: str = HUB) -> str:
    """The IRI of a source, which is also the name of its graph."""
    return f"{base}sources/{source}"


def links_owner(source: str) -> str:
    """The owner of what the hub itself says about a source's records."""
    return f"links {source}"


def description_owner(iri: str) -> str:
    """The owner of what the hub itself says about a shared thing."""
    return f"about {iri}"


def check_shape(code: str) -> str:
    """The IRI of the shape that stands for one of the hub's own checks."""
    return f"{BUNDLED_SHAPES}hub#{quote(code, safe='')}"


def documents_iri(source: str, base: str = HUB) -> str:
    return f"{base}documents/{source}/"


def document_iri(source: str, key: str, base: str = HUB) -> str:
    return documents_iri(source, base) + key_segment(key)


@lru_cache(maxsize=2048)
def key_segment(key: str) -> str:
    # Clients resolve "." and ".." away, even when encoded, so a key of dots alone gets two more.
    return quote(key, safe=":") if key.strip(".") else key + ".."


def key_of(segment: str) -> str:
    """The key that a decoded path segment stands for."""
    return segment if segment.strip(".") else segment[2:]


def rebased(triples: str, base: str) -> str:
    """N-Triples under the real base URL. `terms.literal` keeps the placeholder out of literals."""
    return triples.replace("<" + HUB, "<" + base)


def checked_source_name(name: str) -> str:
    if not _SOURCE_NAME.fullmatch(name):
        raise UsageError(
            f"{name!r} cannot name a source: use up to 100 letters, digits, '.', '_' or '-', "
            "starting with a letter or digit"
        )
    return name


def checked_base_url(url: str) -> str:
    refusal = UsageError(f"{url!r} cannot be the base URL: give one like https://data.example.org/hub/")
    try:
        parts = urlsplit(url)
    except ValueError:
        raise refusal from None
    plain = url == f"{parts.scheme}://{parts.netloc}{parts.path}" and parts.scheme in ("http", "https")
    if not (plain and _BASE_HOST.fullmatch(parts.netloc) and _BASE_PATH.fullmatch(parts.path)):
        raise refusal
    return url.rstrip("/") + "/"
