"""What the index holds for a record, or for the records of one work."""

from dataclasses import dataclass, field
from functools import lru_cache

import orjson

from stook.model.addresses import key_segment
from stook.storage.index.analysis import STEM_FIELDS, common_name_term, prepared, whole
from stook.storage.index.contents import RecordContents, Texts
from stook.storage.index.fields import COMMON_NAMES, NOT_ENGLISH

MEMBER = "member"
MERGED = "merged"
"""Marks the entry of a work that has several records. Each of those has an entry of its own too."""

_SORTED_CHARACTERS = 40


def member_term(work: int) -> str:
    return f"{MEMBER} of {work}"


def facet_term(facet: str, value: str) -> str:
    return f"{facet}={value}"


def within_term(taxon: str) -> str:
    """Marks the records whose taxon is below, or a synonym of, the one with this name."""
    return f"within {taxon}"


@dataclass(slots=True)
class Entry:
    """One work: a record, together with its duplicates in other sources."""

    source: str
    key: str
    contents: RecordContents
    duplicates: list[tuple[str, str]] = field(default_factory=list)
    member_of: int | None = None
    """Set on an entry that holds one record of a work alone. It is no hit, and tells which record has matched."""

    def as_fields(self, record: int) -> dict[str, object]:
        contents = self.contents
        name = contents.names[0] if contents.names else self.key
        title = self._title(name)
        address = self.source, self.key, key_segment(self.key)
        shown = *address, name, title, contents.number, contents.facets, self.duplicates
        facets = [facet_term(facet, value) for facet, values in contents.facets.items() for value in values]
        fields: dict[str, object] = {
            "record": record,
            "name_order": whole(title[:_SORTED_CHARACTERS]),
            "whole": [whole(text) for text in {*contents.names, *contents.identifiers}],
            "has": [*contents.links, *facets, *map(within_term, contents.higher_taxa), *self._membership()],
            "facets": contents.facets,
            "shown": orjson.dumps((*shown, contents.texts, contents.common_names)),
        }
        fields.update(_words(contents.texts))
        if contents.common_names:
            fields[COMMON_NAMES] = _common_name_terms(tuple(contents.common_names))
        if day := self._day():
            fields["day"] = day
        if contents.point:
            fields["latitude"], fields["longitude"] = contents.point
        return fields

    def _title(self, name: str) -> str:
        """Material is told by its number and its taxon too, as its name may be just "26"."""
        number, taxa = self.contents.number, self.contents.facets.get("taxon", [])
        if not number:
            return name
        parts = [name] if number == name else [number, name]
        if len(taxa) == 1 and taxa[0] not in name:
            parts.append(taxa[0])
        return " · ".join(parts)

    def _day(self) -> int | None:
        """Its date as a number such as 19871031, or else the start of the year in its facet."""
        year = self.contents.facets.get("year", [""])[0]
        digits = self.contents.date.replace("-", "") or (year and f"{year}0101")
        return int(digits) if len(digits) == len("YYYYMMDD") and digits.isdecimal() else None

    def _membership(self) -> list[str]:
        if self.member_of is not None:
            return [MEMBER, member_term(self.member_of)]
        return [MERGED] if self.duplicates else []


def joined(members: list[RecordContents]) -> RecordContents:
    """The contents of a work, from those of its records. The first is its representative."""
    work = RecordContents()
    for member in members:
        for name, texts in member.texts.items():
            work.texts[name] |= texts
        work.names += member.names
        work.identifiers += member.identifiers
        work.links += member.links
        work.higher_taxa += member.higher_taxa
        work.common_names += member.common_names
        for name, values in member.facets.items():
            work.facets[name] = list(dict.fromkeys(work.facets.get(name, []) + values))
        work.number = work.number or member.number
        work.date = work.date or member.date
        work.point = work.point or member.point
    return work


def _words(texts: Texts) -> dict[str, list[str]]:
    """The texts as the index takes them, by its fields."""
    fields: dict[str, list[str]] = {}
    for key, given in texts.items():
        own = [text if text.isascii() else prepared(text) for text in given]
        if "@" not in key:
            fields[key] = own
            continue
        name, _, language = key.partition("@")
        fields.setdefault(NOT_ENGLISH[name], []).extend(own)
        if language in STEM_FIELDS:
            fields.setdefault(STEM_FIELDS[language], []).extend(own)
    return fields


@lru_cache(maxsize=1024)
def _common_name_terms(names: tuple[str, ...]) -> list[str]:
    return list(dict.fromkeys(map(common_name_term, names)))
