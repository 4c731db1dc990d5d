"""Takes the SPARQL editor and its licences from its npm package. They are never committed.

`make assets` runs this for a checkout, and `build_hook.py` uses it for a wheel or an sdist.
"""

import json
import shutil
from pathlib import Path

ROOT = Path(__file__).parents[1]
VENDOR = ROOT / "api/stook_api/static/vendor"

EDITOR = "@zazuko/yasgui"
EDITOR_VERSION = json.loads((ROOT / "package.json").read_text("utf-8"))["dependencies"][EDITOR]
_BUILT = ("yasgui.min.js", "yasgui.min.css")
_LICENCES = "LICENSES.txt"
FILES = (*_BUILT, _LICENCES)

_HEADING = f"The SPARQL editor is {EDITOR} {EDITOR_VERSION}. These are its licence and those of what it is made from.\n"


def has_editor(folder: Path) -> bool:
    """Whether the folder has all its files, in the version that `package.json` asks for."""
    is_whole = all((folder / name).is_file() for name in FILES)
    return is_whole and (folder / _LICENCES).read_text("utf-8").startswith(_HEADING)


def place_editor(node_modules: Path, folder: Path) -> None:
    folder.mkdir(exist_ok=True)
    for name in _BUILT:
        shutil.copyfile(node_modules / EDITOR / "build" / name, folder / name)
    notices = map(_notice, _with_dependencies(node_modules / EDITOR))
    (folder / _LICENCES).write_text("\n".join([_HEADING, *notices]), "utf-8")


def _with_dependencies(package: Path) -> list[Path]:
    packages = [package]
    for each in packages:
        needed = json.loads((each / "package.json").read_text("utf-8")).get("dependencies", {})
        packages += [found for name in needed if (found := _installed_for(each, name)) not in packages]
    return packages


def _installed_for(package: Path, name: str) -> Path:
    """As Node finds it: in the nearest `node_modules` that has it."""
    for folder in (package, *package.parents):
        if (folder / "node_modules" / name).is_dir():
            return folder / "node_modules" / name
    raise FileNotFoundError(f"{package.name} needs {name}, which is not installed")


def _notice(package: Path) -> str:
    """Some packages have no file with their licence, and only name it."""
    about = json.loads((package / "package.json").read_text("utf-8"))
    files = sorted(path for path in package.iterdir() if path.name.lower().startswith(("licen", "notice", "copying")))
    texts = [path.read_text("utf-8", errors="replace").strip() for path in files]
    if not texts:
        people = [about.get("author"), *about.get("contributors", ())]
        names = [person["name"] if isinstance(person, dict) else person for person in people if person]
        texts = [f"Licence: {about.get('license')}\nCopyright (c) {', '.join(names) or 'its authors'}"]
        if about.get("license") == "MIT":
            texts.append((ROOT / "scripts/mit-licence.txt").read_text("utf-8").strip())
    return "\n\n".join([f"==== {about['name']} ====", *texts]) + "\n"


if __name__ == "__main__":
    place_editor(ROOT / "node_modules", VENDOR)
