"""The JSON-LD that a page carries for search engines."""

from collections.abc import Mapping

from jinja2.utils import htmlsafe_json_dumps
from markupsafe import Markup

_MOST_BYTES = 50_000
_FIRST_KEYS = ("@context", "@id", "@type", "name")


def embedded(document: Mapping[str, object]) -> Markup:
    """A large document loses its largest keys, each of them whole, so that no list passes for complete."""
    sizes = {key: len(htmlsafe_json_dumps({key: value})) for key, value in document.items()}
    kept, room = set(), _MOST_BYTES
    for key in sorted(sizes, key=lambda key: (key not in _FIRST_KEYS, sizes[key])):
        if sizes[key] <= room:
            kept.add(key)
            room -= sizes[key]
    if "@context" not in kept:
        return Markup("{}")
    return htmlsafe_json_dumps({key: value for key, value in document.items() if key in kept})
