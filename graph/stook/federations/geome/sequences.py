"""FASTA files, and lists of FASTQ file names."""

import re
from collections.abc import Iterator
from pathlib import PurePath

from stook.model.errors import FatalError
from stook.model.findings import quoted
from stook.read import Record
from stook.read.content import too_large
from stook.read.encoding import Text

_CHARACTERS_TO_RECOGNISE = 4096
_FASTQ_NAME = re.compile(r"(?P<stem>.+)\.(?:fq|fastq)(?:\.(?:gz|gzip|bz2))?", re.I)
_MATE = re.compile(r"(?P<parent>.+)[._-][^._-]*[12FR]", re.I)


def is_fasta(text: Text) -> bool:
    return _first_line(text).startswith(">")


def is_fastq_list(text: Text) -> bool:
    line = _first_line(text)
    return bool(_FASTQ_NAME.fullmatch(line)) and not re.search("[\t,;]", line)


def fasta_records(text: Text, parent_key: str, markers: list[str]) -> Iterator[Record]:
    """A header, up to its first space, is the parent's key. The marker is given, or is the file's name."""
    file, stem = text.file, PurePath(text.file.name).name.partition(".")[0]
    marker = file.defaults.get("marker") or (stem if stem in markers else "")
    if not marker:
        message = "Say which marker the sequences are of, or name the file after its marker, like CO1.fasta."
        raise FatalError("missing-metadata", message, file.name)
    start, parent, lines, size = 0, "", list[str](), 0

    def record() -> Record:
        return Record(file.name, start, {parent_key: parent, "marker": marker, "sequence": "".join(lines)}, {}, size)

    for number, line in _lines(text):
        if line.startswith(">"):
            if start:
                yield record()
            start, parent, lines, size = number, "".join(line[1:].split()[:1]), [], 0
        elif not start:
            raise FatalError("wrong-format", f"A FASTA file starts with >, not {quoted(line)}.", file.name, number)
        else:
            lines.append(line)
            if (size := size + len(line)) > file.limits.max_record_characters:
                raise too_large(file, "max_record_characters", "The sequence", start)
    if start:
        yield record()


def fastq_records(text: Text, parent_key: str, columns: list[str]) -> Iterator[Record]:
    """One record for the files of each library; what all have in common is in the file's metadata."""
    file = text.file
    library = {name: value for name, value in file.defaults.items() if name in columns}
    groups: dict[str, tuple[int, list[str]]] = {}
    for number, name in _lines(text):
        stem = match["stem"] if (match := _FASTQ_NAME.fullmatch(name)) else name
        mate = _MATE.fullmatch(stem) if library.get("libraryLayout") == "paired" else None
        groups.setdefault(mate["parent"] if mate else stem, (number, []))[1].append(name)
    for stem, (line, names) in groups.items():
        yield Record(file.name, line, library | {parent_key: stem.partition("-")[0], "filenames": names}, {})


def _first_line(text: Text) -> str:
    with text.open() as stream:
        return "".join(stream.read(_CHARACTERS_TO_RECOGNISE).strip().splitlines()[:1]).strip()


def _lines(text: Text) -> Iterator[tuple[int, str]]:
    most = text.file.limits.max_record_characters
    with text.open() as stream:
        for number, line in enumerate(iter(lambda: stream.readline(most + 1), ""), 1):
            if len(line) > most:
                raise too_large(text.file, "max_record_characters", "The line", number)
            if line.strip():
                yield number, line.strip()
