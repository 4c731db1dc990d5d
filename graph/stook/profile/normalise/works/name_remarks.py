"""Takes out of a name what libraries add to it: brackets, dates, roles and titles."""

import re

from stook.profile.normalise.works.name_words import is_listed

_OPENING = re.compile(r"[(\[<{]")
_CLOSING = {"(": ")", "[": "]", "<": ">", "{": "}"}
_LIFE_DATES = re.compile(r"[ ,] ?(?:(?:b|d|ca|fl|n|m|um|ok|approximately|active)\.? ?)?[0-9]{3,4}\??(?: ?[-–]|\.?$|,)")
_YEARS_OF_A_LIFE = re.compile(r"[0-9]{2}[0-9.?]{2}\?? ?[-–]")
_NEXT_PIECE = re.compile(r"(,|\.| -|:) ?(?=([^\W\d_]+)(\.?))")
_DOCTOR = re.compile(r"\bPh\. ?D\b\.?")
_LONGEST_ABBREVIATION = 3
_MOST_WORDS_IN_A_LEADING_ROLE = 4


def without_remarks(text: str) -> str:
    name = " ".join(_without_brackets(text).split()).replace(" ,", ",").replace(" .", ".")
    if dates := _LIFE_DATES.search(name):
        name = name[: dates.start()]
    return _without_titles(_without_role(name)).strip(" ,:*")


def has_life_dates(text: str) -> bool:
    return _YEARS_OF_A_LIFE.search(text) is not None


def _without_brackets(text: str) -> str:
    """A bracket that is never closed stays. What follows the years of a life is a role."""
    last_closing = {opening: text.rfind(closing) for opening, closing in _CLOSING.items()}
    kept, start, at = [], 0, 0
    while match := _OPENING.search(text, at):
        at = match.end()
        if last_closing[match[0]] >= at:
            at = text.index(_CLOSING[match[0]], at) + 1
            kept.append(text[start : match.start()])
            if not text.startswith(",", at) and has_life_dates(text[match.start() : at]):
                return "".join(kept)
            start = at
    return "".join([*kept, text[start:]])


def _without_role(name: str) -> str:
    role, colon, rest = name.partition(":")
    if colon and is_listed(role, "roles"):
        name = rest.strip()
    first_comma, first_space = name.find(","), name.find(" ")
    for piece in _NEXT_PIECE.finditer(name):
        separator, word, full_stop = piece.groups()
        at = piece.start()
        after_a_whole_name = 0 <= first_comma < at or 0 <= first_space < at
        may_be_a_given_name = len(word) <= _LONGEST_ABBREVIATION and word.istitle() and not full_stop
        may_be_a_family_name = separator == "." and not 0 <= first_comma < at and name[at - 1 : at].isupper()
        if after_a_whole_name and not may_be_a_given_name and not may_be_a_family_name and is_listed(word, "roles"):
            return name[:at]
    return name


def _without_titles(name: str) -> str:
    words = _DOCTOR.sub("PhD", name).split()
    for count in range(min(_MOST_WORDS_IN_A_LEADING_ROLE, len(words) - 2), 0, -1):
        if not words[count - 1].endswith(",") and is_listed(" ".join(words[:count]), "leading-roles"):
            words = words[count:]
            break
    kept = [word for index, word in enumerate(words) if not _is_a_title(word, is_first=index == 0)]
    return " ".join(kept) if len(kept) > 1 else name


def _is_a_title(word: str, is_first: bool) -> bool:
    """M.D. may be initials, Md. is a given name, and Ing is a family name."""
    bare = word.rstrip(",")
    if not is_listed(bare, "titles") or bare.isupper() or bare.startswith("Md"):
        return False
    opens_the_name = is_first and bare == word and bare in ("dr", "prof", "Mr", "Mrs", "Sir")
    return bare.endswith(".") or bare in ("Dr", "Drs", "Prof", "PhD") or opens_the_name
