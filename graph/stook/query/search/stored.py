"""What the index stores of an entry, to show it as a hit."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import orjson
import tantivy

from stook.storage.index.contents import Texts
from stook.storage.index.fields import TEXT_FIELDS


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

    def texts_with(self, letters: str) -> Iterator[FieldText]:
        """Those that may have a word with these letters, with the most telling first.

        Only English text without accents can be ruled out so quickly.
        """
        for key, field, language in _most_telling_first(tuple(self.texts)):
            for content, label in self.texts[key].items():
                if language or not content.isascii() or letters in content.lower():
                    yield FieldText(field, label, content, language)


def stored_entry(searcher: tantivy.Searcher, address: tantivy.DocAddress) -> StoredEntry:
    return StoredEntry(*orjson.loads(searcher.doc(address)["shown"][0]))


@lru_cache(maxsize=1024)
def _most_telling_first(keys: tuple[str, ...]) -> list[tuple[str, str, str]]:
    """The keys of an entry's texts, each with its field and language."""
    parts = []
    for key in keys:
        field, _, language = key.partition("@")
        parts.append((key, field, language))
    return sorted(parts, key=lambda each: TEXT_FIELDS.index(each[1]))
