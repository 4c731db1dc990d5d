"""A federation's rules as data: `profile.yml`, YARRRML mappings and SHACL shapes."""

from dataclasses import replace
from pathlib import Path

from stook.model.errors import NotFoundError, ProfileError
from stook.profile.compiled import MissingListError, Profile, compile_profile
from stook.profile.files import ProfileFiles, bundled_names, find_files, parsed_yaml
from stook.profile.shacl.shapes import UNNAMED, parse_shapes

__all__ = ["Profile", "ProfileFiles", "bundled_names", "bundled_profile", "compile_profile", "load_profile"]


def load_profile(profile: str | Path) -> Profile:
    """`profile` is the name of a bundled profile, or the folder of another."""
    files = find_files(profile)
    try:
        loaded = compile_profile(files)
    except MissingListError as error:
        loaded = compile_profile(_with_inherited_shapes(files, error))
    if not files.is_bundled and loaded.mistakes:
        raise ProfileError(str(loaded.mistakes[0]))
    return loaded


def _with_inherited_shapes(files: ProfileFiles, error: MissingListError) -> ProfileFiles:
    """Fields that need their lists of values bring the shapes of the profile that they are inherited from."""
    name, text = files.specs[0]
    document = parsed_yaml(text, name)
    parent = find_files(str(document["extends"])).shapes if document.get("extends") else ()
    lacking = tuple(file for file in parent if file not in files.shapes)
    if not lacking:
        raise error
    own, inherited = (parse_shapes(dict(shapes)).by_iri.keys() for shapes in (files.shapes, lacking))
    if any(not shape.startswith(UNNAMED) for shape in own & inherited):
        cause = f"these shapes replace those of {document['extends']}, and lack a list that it needs ({error})"
        raise ProfileError(cause, name, getattr(document.get("shapes"), "line", None))
    return replace(files, shapes=lacking + files.shapes)


def bundled_profile(name: str) -> Profile:
    """For a name that comes from outside, and so must never be taken for a path."""
    if name not in bundled_names():
        raise NotFoundError(f"there is no profile {name!r}: choose {', '.join(bundled_names())}")
    return load_profile(name)
