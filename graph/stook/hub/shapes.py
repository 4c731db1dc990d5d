"""The published shapes, by the last segment of their IRIs."""

from urllib.parse import quote

from stook.hub.service import Service
from stook.model.addresses import BUNDLED_SHAPES, HUB
from stook.model.errors import NotFoundError
from stook.output import resources
from stook.output.hub_keys import THING_KEYS
from stook.output.resources import Resource
from stook.pipeline.publish.shapes import published_shapes, shapes_document
from stook.profile import bundled_names, bundled_profile


def shapes_at(service: Service, name: str) -> Resource:
    """A bundled profile's shapes are there even if no source has that profile."""
    segment = quote(name, safe="")
    if name in bundled_names():
        profile = bundled_profile(name)
        return Resource(shapes_document(profile), published_shapes(profile), THING_KEYS).under(service.base_url)
    with service.folder.viewing() as view:
        try:
            return resources.thing(view, f"{HUB}shapes/{segment}")
        except NotFoundError:
            return resources.thing(view, BUNDLED_SHAPES + segment)
