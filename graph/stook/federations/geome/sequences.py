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
_TAG = re.compile(r"\[(\w+) = ([^\[\]]+)\]")
# The codes of ; > [ and ], as a download writes them.
_ESCAPED = re.compile(r"\\x(3b|3e|5b|5d)")
_FASTQ_NAME = re.compile(r"(?P<stem>.+)\.(?:fq|fastq)(?:\.(?:gz|gzip|bz2))?", re.I)
_MATE = re.compile(r"(?P<parent>.+)[._-][^._-]*[12FR]", re.I)


def is_fasta(text: Text) -> bool:
    return _first_line(text).startswith(">")


def is_fastq_list(text: Text) -> bool:
    line = _first_line(text)
    return bool(_FASTQ_NAME.fullmatch(line)) and not re.search("[\t,;]", line)


def fasta_records(text: Text, parent_key: str, markers: list[str]) -> Iterator[Record]:
    """A header, up to its first space, is the parent's key. The marker is given, or is the file's name.

    A downloaded entry starts with its ARK instead, and has both in its tags.
    """
    file, stem = text.file, PurePath(text.file.name).name.partition(".")[0]
    marker = file.defaults.get("marker") or (stem if stem in markers else "")
    for line, header, sequence in _fasta_entries(text):
        name = "".join(header.split()[:1])
        cells = {parent_key: name, "marker": marker, "sequence": sequence}
        if "ark:/" in name:
            tags = {tag: _unescaped(value) for tag, value in _TAG.findall(header) if tag in (parent_key, "marker")}
            cells |= tags | {"sequence": _unescaped(sequence)}
        if not cells["marker"]:
            message = "Say which marker the sequences are of, or name the file after its marker, like CO1.fasta."
            raise FatalError("missing-metadata", message, file.name)
        yield Record(file.name, line, cells, {}, len(sequence))


def _fasta_entries(text: Text) -> Iterator[tuple[int, str, str]]:
    """Each with its line, its header and its sequence."""
    file = text.file
    start, header, lines, size = 0, "", list[str](), 0
    for number, line in _lines(text):
        if line.startswith(">"):
            if start:
                yield start, header, "".join(lines)
            start, header, lines, size = number, line[1:], [], 0
        elif not start:
            raise FatalError("wrong-format", f"A FASTA file starts with >, not {quoted(line)}.", file.name, number)
        else:
            lines.append(line)
            if (size := size + len(line)) > file.limits.max_record_characters:
                raise too_large(file, "max_record_characters", "The sequence", start)
    if start:
        yield start, header, "".join(lines)


def _unescaped(text: str) -> str:
    return _ESCAPED.sub(lambda match: chr(int(match[1], 16)), text)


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
