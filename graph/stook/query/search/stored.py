"""What the index stores of an entry, to show it as a hit."""

from collections.abc import Iterator
from typing import NamedTuple

import orjson
import tantivy

from stook.storage.index.contents import Texts
from stook.storage.index.fields import TEXT_FIELDS

_MOST_TELLING_FIRST = {field: place for place, field in enumerate(TEXT_FIELDS)}


class Text(NamedTuple):
    field: str
    label: str
    content: str
    language: str
    """That of prose which is known not to be English."""


class StoredEntry(NamedTuple):
    source: str
    key: str
    name: str
    title: str
    number: str
    facets: dict[str, list[str]]
    duplicates: list[tuple[str, str]]
    texts: Texts
    common_names: list[str]

    def description(self) -> Text | None:
        """The first, if it has several."""
        for key, labels in self.texts.items():
            if key.startswith("description"):
                content, label = next(iter(labels.items()))
                return Text("description", label, content, key.partition("@")[2])
        return None

    def each_text(self) -> Iterator[Text]:
        """Those that tell most of what the record is come first."""
        for key in sorted(self.texts, key=lambda key: _MOST_TELLING_FIRST[key.partition("@")[0]]):
            field, _, language = key.partition("@")
            for content, label in self.texts[key].items():
                yield Text(field, label, content, language)


def stored_entry(searcher: tantivy.Searcher, address: tantivy.DocAddress) -> StoredEntry:
    return StoredEntry(*orjson.loads(searcher.doc(address)["shown"][0]))
