"""A federation's rules as data: `profile.yml`, YARRRML mappings and SHACL shapes."""

from pathlib import Path

from stook.profile.compiled import Profile, compile_profile
from stook.profile.files import ProfileFiles, bundled_names, find_files

__all__ = ["Profile", "ProfileFiles", "bundled_names", "compile_profile", "load_profile"]


def load_profile(profile: str | Path) -> Profile:
    """`profile` is the name of a bundled profile, or the folder of another."""
    return compile_profile(find_files(profile))
