"""What is handed in."""

import codecs
import os
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from stook.errors import FatalError, UsageError
from stook.limits import Limits
from stook.profile import Profile
from stook.progress import Progress, silent
from stook.read import Input, Item, read
from stook.validate.engines import Engine

File = str | os.PathLike[str]


@dataclass(frozen=True)
class Submission:
    files: Sequence[Input]
    profile: Profile
    source: str
    limits: Limits
    engine: Engine
    allow_shrink: bool = False
    about: Mapping[str, str] = field(default_factory=dict)
    """New values for the source's title, description, provider or licence."""
    progress: Progress = silent

    def items(self) -> Iterator[Item]:
        """A file that cannot be read ends in its fatal finding, and the others are still looked at."""
        for file in self.files:
            try:
                yield from read(file, self.profile.layout)
            except FatalError as error:
                yield error.finding


def inputs(files: File | Iterable[File], limits: Limits, encoding: str | None) -> list[Input]:
    """Findings name a file by its own name, or by its path where two have the same."""
    paths = [Path(file) for file in ([files] if isinstance(files, str | os.PathLike) else files)]
    if not paths:
        raise UsageError("give at least one file")
    for path in paths:
        if not path.is_file():
            kind = "is a folder; name the files in it" if path.is_dir() else "is not a file"
            raise UsageError(f"{path} {kind if path.exists() else 'does not exist'}")
    try:
        if encoding:
            "".encode(codecs.lookup(encoding).name)
    except LookupError:
        raise UsageError(f"{encoding!r} is not a known text encoding") from None
    names = Counter(path.name for path in paths)
    return [Input(path, path.name if names[path.name] == 1 else str(path), limits, encoding) for path in paths]
