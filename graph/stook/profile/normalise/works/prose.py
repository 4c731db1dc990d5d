"""Titles, abstracts and keywords, each with the language that it is marked as."""

import re
from collections.abc import Iterator, Sequence

from stook.model.values import FieldValue
from stook.profile.normalise.text import fold
from stook.profile.normalise.values import members
from stook.profile.normalise.works.languages import language_code

_PERIOD = re.compile(r"[0-9]{3,4}\??-")
_SEMICOLON = re.compile(r";\s*")
_COMMA = re.compile(r",(?![0-9]{3}|[0-9]-)\s*")
_UP_TO_A_BRACKET = re.compile(r"[^()]+[()]?")
_LONGEST_TITLE_IN_A_KEY = 300
_MOST_TITLES_IN_KEYS = 12
_WORD = re.compile(r"[^\W_]+")


def tagged(*fields: FieldValue) -> list[dict[str, str]] | None:
    """Each value as its `text` and, where it is marked, its `lang` in ISO 639-1."""
    found = {}
    for value in members(*fields):
        entry = _entry(value)
        if entry["text"]:
            found[tuple(entry.values())] = entry
    return list(found.values()) or None


def keywords(*fields: FieldValue, schemes: Sequence[str] = ()) -> list[dict[str, str]] | None:
    """Like `tagged`, with lists split. `schemes` names the only kinds of subject to take."""
    found = []
    for value in members(*fields):
        about = value.get("subject", value) if isinstance(value, dict) else {}
        about = about if isinstance(about, dict) else {"text": about}
        if schemes and str(about.get("scheme", "")).lower() not in schemes:
            continue
        entry = _entry(about or value)
        if "type" in about:
            # A heading from a named scheme is one term, whatever its punctuation.
            found.append(entry)
        else:
            found += [entry | {"text": word} for word in _split(entry["text"])]
    return tagged(found)


def work_key(titles: FieldValue, date: FieldValue, authors: FieldValue) -> list[str] | None:
    """What two records of one work may share: for each title, that with the year and the first author's short name."""
    name = _WORD.findall(fold(authors[0]["name"])) if authors else []
    if not (titles and date and "year" in date and name):
        return None
    plain = ("".join(_WORD.findall(fold(title["text"]))) for title in titles[:_MOST_TITLES_IN_KEYS])
    return [f"{title[:_LONGEST_TITLE_IN_A_KEY]} {date['year']} {name[0][0]} {name[-1]}" for title in plain if title]


def _entry(value: FieldValue) -> dict[str, str]:
    if not isinstance(value, dict):
        return {"text": value}
    text, language = value.get("text") or value.get("value"), language_code(str(value.get("lang", "")))
    return {"text": text if isinstance(text, str) else ""} | ({"lang": language} if language else {})


def _split(text: str) -> Iterator[str]:
    has_semicolon = ";" in text
    for part in split_outside_brackets(_SEMICOLON, text):
        words = split_outside_brackets(_COMMA, part)
        # "Literature, Modern" and "Twain, Mark, 1835-1910" are headings, not lists.
        inverted = len(words) == 2 and not words[1][:1].islower()
        heading = has_semicolon or "--" in part or _PERIOD.search(part) or inverted
        if heading:
            yield part.strip()
        else:
            yield from (word.strip() for word in words)


def split_outside_brackets(separator: re.Pattern[str], text: str) -> list[str]:
    """A separator is within brackets if the next bracket after it is a closing one."""
    if not separator.search(text):
        return [text]
    parts, start = [], 0
    for stretch in _UP_TO_A_BRACKET.finditer(text):
        if not stretch[0].endswith(")"):
            for match in separator.finditer(text, *stretch.span()):
                parts.append(text[start : match.start()])
                start = match.end()
    return [*parts, text[start:]]
