"""What fuzzing has found in configurations and mappings."""

import pytest

from stook.federations.geome.configuration import ConfigurationText, resolved
from stook.model import bundled
from stook.model.errors import ProfileError


def test_half_a_surrogate_pair_in_a_configuration_is_refused():
    text = (bundled.MAPPINGS / "geome/network.json").read_text().replace("associatedMedia", "\\ud800")
    with pytest.raises(ProfileError, match=r"network.json: \\ud800 is half of a surrogate pair"):
        resolved(ConfigurationText("network.json", text))
