"""The invented examples: in a hub, or as files in a folder."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import yaml

from stook.model import bundled
from stook.model.errors import UsageError
from stook.model.findings import counted

if TYPE_CHECKING:
    from stook.hub.api import Hub
    from stook.pipeline.report import Report


def ingest_examples(hub: "Hub") -> Iterator[tuple[str, "Report"]]:
    for entry in yaml.safe_load((bundled.EXAMPLES / "demo.yml").read_text("utf-8"))["sources"]:
        files = [bundled.EXAMPLES / name for name in entry.pop("files")]
        if "expedition" in entry:
            hub.geome.set_project(entry["project"], title="Stook examples")
            yield entry["title"], hub.geome.ingest(files, **entry)
            continue
        about = {"provider": "Stook examples", "licence": "https://creativecommons.org/publicdomain/zero/1.0/"}
        yield entry["title"], hub.ingest(files, **about | entry)


def copy_examples(folder: Path) -> int:
    """Returns how many files were missing there. If any is there with other content, none is written."""
    originals = (path for path in sorted(bundled.EXAMPLES.rglob("*")) if path.is_file())
    contents = {
        folder / path.relative_to(bundled.EXAMPLES): path.read_bytes()
        for path in originals
        if "__pycache__" not in path.parts
    }
    try:
        _refuse_to_overwrite(contents)
        missing = [path for path in contents if not path.exists()]
        for path in missing:
            path.parent.mkdir(parents=True, exist_ok=True)
            with path.open("xb") as file:
                file.write(contents[path])
    except OSError as error:
        raise UsageError(f"cannot write {error.filename or folder}: {error.strerror}") from None
    return len(missing)


def _refuse_to_overwrite(contents: dict[Path, bytes]) -> None:
    differing = [str(path) for path, content in contents.items() if path.exists() and path.read_bytes() != content]
    if differing:
        raise UsageError(
            f"nothing was written, since {counted(len(differing), 'file')} would be overwritten: "
            f"{', '.join(differing)}. Name a new folder."
        )
