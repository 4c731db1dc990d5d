"""What the index stores of an entry, to show it as a hit."""

from typing import NamedTuple

import orjson
import tantivy

from stook.storage.index.contents import Texts
from stook.storage.index.fields import TEXT_FIELDS

_MOST_TELLING_FIRST = {field: place for place, field in enumerate(TEXT_FIELDS)}


class FieldText(NamedTuple):
    field: str
    label: str
    content: str
    language: str
    """That of prose which is known not to be English."""


class StoredEntry(NamedTuple):
    source: str
    key: str
    segment: str
    """The key as it stands in an IRI."""
    name: str
    title: str
    number: str
    facets: dict[str, list[str]]
    duplicates: list[tuple[str, str]]
    texts: Texts
    common_names: list[str]

    def description(self) -> FieldText | None:
        """The first, if it has several."""
        for key, labels in self.texts.items():
            if key.startswith("description"):
                content, label = next(iter(labels.items()))
                return FieldText("description", label, content, key.partition("@")[2])
        return None

    def texts_with(self, letters: str) -> list[FieldText]:
        """Those that may have a word with these letters, with the most telling first.

        Only English text without accents can be ruled out so quickly.
        """
        found = []
        for key, labels in self.texts.items():
            for content in labels:
                if letters in content.lower() or "@" in key or not content.isascii():
                    field, _, language = key.partition("@")
                    found.append(FieldText(field, labels[content], content, language))
        if len(found) > 1:
            found.sort(key=lambda text: _MOST_TELLING_FIRST[text.field])
        return found


def stored_entry(searcher: tantivy.Searcher, address: tantivy.DocAddress) -> StoredEntry:
    return StoredEntry(*orjson.loads(searcher.doc(address)["shown"][0]))
