"""A federation's rules as data: `profile.yml`, YARRRML mappings and SHACL shapes."""

from pathlib import Path

from stook.model.errors import NotFoundError
from stook.profile.compiled import Profile, compile_profile
from stook.profile.files import ProfileFiles, bundled_names, find_files

__all__ = ["Profile", "ProfileFiles", "bundled_names", "bundled_profile", "compile_profile", "load_profile"]


def load_profile(profile: str | Path) -> Profile:
    """`profile` is the name of a bundled profile, or the folder of another."""
    return compile_profile(find_files(profile))


def bundled_profile(name: str) -> Profile:
    """For a name that comes from outside, and so must never be taken for a path."""
    if name not in bundled_names():
        raise NotFoundError(f"there is no profile {name!r}: choose {', '.join(bundled_names())}")
    return load_profile(name)
