"""What fuzzing has found in configurations and mappings."""

import pytest

from stook import bundled
from stook.errors import ProfileError
from stook.network import Written, resolved


def test_half_a_surrogate_pair_in_a_configuration_is_refused():
    text = (bundled.MAPPINGS / "geome/network.json").read_text().replace("associatedMedia", "\\ud800")
    with pytest.raises(ProfileError, match=r"network.json: \\ud800 is half of a surrogate pair"):
        resolved(Written("network.json", text))
