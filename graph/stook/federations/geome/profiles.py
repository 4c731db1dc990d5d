"""The profile that a network's configuration, and perhaps a project's, compile to."""

from functools import lru_cache

import orjson

from stook.federations.geome.configuration import ConfigurationText, resolved
from stook.federations.geome.configuration.mapping import mapping_text, spec_text
from stook.federations.geome.configuration.shapes import shapes_text
from stook.model import bundled
from stook.profile import Profile
from stook.profile.files import ProfileFiles, read_file

PROFILE_NAME = "geome"


def is_geome(profile: Profile) -> bool:
    """Whether the profile's files belong to an expedition. A steward's own profile may merely have the same name."""
    return profile.name == PROFILE_NAME and bool(profile.files.configuration)


def bundled_network() -> ConfigurationText:
    return ConfigurationText(*read_file(bundled.MAPPINGS / PROFILE_NAME / "network.json"))


def compile_network(name: str, text: str) -> ProfileFiles:
    return configured_files(ConfigurationText(name, text))


@lru_cache(maxsize=64)
def configured_files(network: ConfigurationText, project: ConfigurationText | None = None) -> ProfileFiles:
    configuration, name = resolved(network, project), (project or network).name
    shared = (read_file(bundled.MAPPINGS / f"shared/{each}.yarrrml.yml") for each in ("taxa", "countries"))
    return ProfileFiles(
        specs=((name, spec_text(configuration)),),
        mappings=((name, mapping_text(configuration)), *shared),
        shapes=((name, shapes_text(configuration)),),
        configuration=orjson.dumps(configuration.as_json()).decode(),
    )
