"""Finds a profile's files, and holds them as text that can go to a worker or into the ledger."""

import hashlib
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path

import orjson

from stook.model import bundled, extensions, yaml_lines
from stook.model.errors import ProfileError, UsageError

_BUNDLED = "stook:"
_VERSION_DIGITS = 12

Files = tuple[tuple[str, str], ...]
"""Names with their texts."""


@dataclass(frozen=True)
class ProfileFiles:
    specs: Files
    """The profile's own `profile.yml`, then that of the profile it extends, and so on."""
    mappings: Files
    shapes: Files
    configuration: str = ""
    """The JSON that the three were compiled from, if they were."""

    @cached_property
    def version(self) -> str:
        texts = [text for files in (self.specs, self.mappings, self.shapes) for _, text in files]
        if self.configuration:
            texts.append(self.configuration)
        return hashlib.sha256(orjson.dumps(texts)).hexdigest()[:_VERSION_DIGITS]

    @property
    def is_bundled(self) -> bool:
        name, _ = self.specs[0]
        return is_bundled_file(name)

    def to_json(self) -> str:
        return orjson.dumps((self.specs, self.mappings, self.shapes, self.configuration)).decode()

    @classmethod
    def from_json(cls, text: str) -> "ProfileFiles":
        *parts, configuration = orjson.loads(text)
        specs, mappings, shapes = (tuple((name, content) for name, content in files) for files in parts)
        return cls(specs, mappings, shapes, configuration)


def is_bundled_file(name: str) -> bool:
    return name.startswith(_BUNDLED)


def bundled_names() -> list[str]:
    main_files = ("profile.yml", *extensions.names("profile_compilers"))
    return sorted(path.parent.name for name in main_files for path in bundled.MAPPINGS.glob(f"*/{name}"))


def find_files(profile: str | Path) -> ProfileFiles:
    """`profile` is the name of a bundled profile, or the folder of another."""
    chain = [_folder(profile)]
    if not (chain[0] / "profile.yml").exists():
        return _compiled(chain[0])
    documents = [_spec(chain[0])]
    while parent := documents[-1].get("extends"):
        if parent not in bundled_names() or bundled.MAPPINGS / parent in chain:
            raise ProfileError(f"{parent!r} is not a bundled profile", _label(chain[-1] / "profile.yml"), parent.line)
        chain.append(bundled.MAPPINGS / parent)
        documents.append(_spec(chain[-1]))
    levels = list(zip(chain, documents, strict=True))
    return ProfileFiles(
        tuple(read_file(folder / "profile.yml") for folder in chain),
        _listed(levels, "mappings", "*.yarrrml.yml", bundled.MAPPINGS),
        _listed(levels, "shapes", "*.ttl", bundled.SHAPES),
    )


def _compiled(folder: Path) -> ProfileFiles:
    """A bundled profile with no `profile.yml` is compiled from the file that an extension is named for."""
    name = next(name for name in extensions.names("profile_compilers") if (folder / name).exists())
    files: ProfileFiles = extensions.load("profile_compilers", name)(*read_file(folder / name))
    return files


def _folder(profile: str | Path) -> Path:
    if isinstance(profile, str) and profile in bundled_names():
        return bundled.MAPPINGS / profile
    path = Path(profile)
    folder = path.parent if path.name == "profile.yml" else path
    if not (folder / "profile.yml").is_file():
        choices = ", ".join(bundled_names())
        raise UsageError(f"there is no profile {str(profile)!r}: choose {choices}, or a folder with a profile.yml")
    return folder


def _spec(folder: Path) -> yaml_lines.YamlMapping:
    name, text = read_file(folder / "profile.yml")
    return parsed_yaml(text, name)


@lru_cache(maxsize=64)
def parsed_yaml(text: str, file: str) -> yaml_lines.YamlMapping:
    """Every caller with the same text gets the same object, and must not change it."""
    return yaml_lines.load(text, file)


def _listed(levels: list[tuple[Path, yaml_lines.YamlMapping]], key: str, pattern: str, library: Path) -> Files:
    """The files that a profile lists; without a list, all in its folder and those of the profile it extends."""
    (folder, document), *inherited = levels
    names = document.get(key)
    spec_name = _label(folder / "profile.yml")
    if not isinstance(names, list):
        found = _listed(inherited, key, pattern, library) if inherited else ()
        found += tuple(read_file(path) for path in _unlisted(folder, key, pattern))
        if not found:
            raise ProfileError(f"the profile has no {key}: put a {pattern} file beside it", spec_name)
        return found
    files = []
    for name in names:
        path = next((root / str(name) for root in (folder, library) if (root / str(name)).is_file()), None)
        if path is None:
            raise ProfileError(f"there is no file {name!r}", spec_name, name.line)
        files.append(read_file(path))
    return tuple(files)


def _unlisted(folder: Path, key: str, pattern: str) -> list[Path]:
    paths = sorted(folder.rglob(pattern))
    if paths or key != "shapes":
        return paths
    # A folder laid out like the project's own has its shapes in a `shapes` folder two levels up.
    beside = folder.resolve().parent.parent / "shapes" / f"{folder.resolve().name}.ttl"
    return [beside] if beside.is_file() else []


def read_file(path: Path) -> tuple[str, str]:
    """The name by which errors call the file, and its text."""
    try:
        return _label(path), path.read_text("utf-8-sig")
    except (OSError, UnicodeDecodeError) as error:
        raise ProfileError(f"the file cannot be read as UTF-8: {error}", _label(path)) from None


def _label(path: Path) -> str:
    root = bundled.MAPPINGS.parent
    inside = path.is_relative_to(bundled.MAPPINGS) or path.is_relative_to(bundled.SHAPES)
    return f"{_BUNDLED}{path.relative_to(root)}" if inside else str(path)
