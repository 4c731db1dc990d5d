"""A network's JSON configuration, supplemented by a project's, compiled to the three files of a profile."""

from functools import lru_cache
from typing import NamedTuple

from stook.federations.geome.configuration.checks import check
from stook.federations.geome.configuration.merging import supplemented
from stook.federations.geome.configuration.model import Configuration, parse

__all__ = ["Configuration", "ConfigurationText", "resolved"]


class ConfigurationText(NamedTuple):
    """A configuration as it was given."""

    name: str
    text: str


@lru_cache(maxsize=64)
def resolved(network: ConfigurationText, project: ConfigurationText | None = None) -> Configuration:
    """Raises ProfileError with the file and the path of the first fault."""
    if project is None:
        return check(parse(network.text, network.name), network.name)
    return check(supplemented(resolved(network), parse(project.text, project.name), project.name), project.name)
