"""Writes entries to a generation's index."""

import json
from collections.abc import Iterable, Iterator
from pathlib import Path

import tantivy

from stook.model.limits import MIB
from stook.storage.index.analysis import open_index, schema
from stook.storage.index.entries import Entry

_WRITER_BYTES = 160 * MIB
# A whole block is unpacked for each hit, which with Tantivy's own 16 KiB takes a seventh of a search's time.
_STORED_BLOCK_BYTES = 4096


def write(path: Path, removed: Iterable[int], added: Iterable[tuple[int, Entry]]) -> None:
    path.mkdir(exist_ok=True)
    try:
        if not tantivy.Index.exists(str(path)):
            _create(path)
        writer = open_index(str(path)).writer(heap_size=_WRITER_BYTES, num_threads=1)
        # One query for all, since Tantivy holds over a kilobyte for each deletion until it commits.
        writer.delete_documents_by_query(tantivy.Query.term_set_query(schema(), "record", list(removed)))
        for record, entry in added:
            writer.add_document(tantivy.Document.from_dict(entry.as_fields(record), schema()))
        writer.commit()
        writer.wait_merging_threads()
    except ValueError as error:
        # Tantivy reports a full disk, like everything else, as a ValueError.
        raise OSError(f"the search index cannot be written: {error}") from error


def _create(path: Path) -> None:
    """Tantivy's Python binding has no argument for the size of a block, but keeps to what the index's settings say."""
    open_index(str(path))
    described = json.loads((path / "meta.json").read_text())
    described["index_settings"]["docstore_blocksize"] = _STORED_BLOCK_BYTES
    (path / "meta.json").write_text(json.dumps(described))


def contents(path: Path) -> Iterator[tuple[int, bytes]]:
    """Each entry's record and what it shows, to hold against the ledger."""
    searcher = open_index(str(path)).searcher()
    addresses = [address for _, address in searcher.search(tantivy.Query.all_query(), searcher.num_docs or 1).hits]
    for record, address in zip(searcher.fast_field_values("record", addresses), addresses, strict=True):
        yield int(record or 0), bytes(searcher.doc(address)["shown"][0])
