"""A search with its names and numbers as the hub's records write them. What is in quotes stays as it was typed."""

import re
from functools import partial

from stook.query.search.lexicon import Lexicon
from stook.storage.index.analysis import terms_of

_QUOTED = re.compile(r"""(["“«][^"”»]*["”»]?)""")
_START = r"(?:(?<![^\s(])|(?<=identifier:)|(?<=number:))"
_END = r"(?![^\s)])"

_SURNAME = r"(?!(?:AND|OR|NOT)\b)[A-ZÀ-Þ][\w'’-]{0,30}"
_INITIAL = r"[A-Z]\. ?"
_AUTHOR = rf"(?:{_INITIAL}){{0,3}}{_SURNAME}\.?"
_CO_AUTHORS = rf"(?:(?:,| &| et| ex) {_AUTHOR}){{0,4}}"
_LINNAEUS = rf"[Ll]\.(?! ?{_INITIAL})(?: ?f\.)?"
# A capital alone does not make an author, since the word may be a cultivar: it takes a full stop, brackets or a year.
_AUTHORSHIP = "|".join(
    [
        rf"\({_AUTHOR}{_CO_AUTHORS},? [0-9]{{4}}\)",
        rf"\({_AUTHOR}{_CO_AUTHORS}\) (?:{_LINNAEUS}|{_AUTHOR}){_CO_AUTHORS}",
        rf"{_AUTHOR}{_CO_AUTHORS}, [0-9]{{4}}",
        rf"(?:{_LINNAEUS}|(?:{_INITIAL}){{1,3}}{_SURNAME}\.?|{_SURNAME}\.){_CO_AUTHORS}",
    ]
)
_LOWER_RANK = r" (?:subsp|ssp|convar|var|f)\.? [a-z-]+"
_NAME_WITH_AUTHORS = re.compile(
    rf"\b(?P<name>[A-Za-z]+(?: [a-z-]{{2,}})?)(?P<lower>{_LOWER_RANK})? (?P<authors>{_AUTHORSHIP}){_END}"
)
_SHORT_GENUS = re.compile(rf"{_START}(?P<letter>[A-Za-z])\. ?(?P<epithet>[a-z-]{{3,}}){_END}")
_SUBSPECIES = re.compile(rf"{_START}ssp\.?(?= [a-z])")
_INITIAL_AFTER = re.compile(rf"{_START}(?P<surname>[^\W\d]{{2,}}),? (?P<letter>[A-Z])\.?{_END}")
_INITIAL_BEFORE = re.compile(rf"{_START}(?P<letter>[A-Z])\. ?(?P<surname>[^\W\d]{{2,}}){_END}")
_NUMBER = re.compile(rf"{_START}(?!(?:AND|OR|NOT) )(?P<letters>[A-Za-z]{{1,8}})(?P<space> ?)(?P<digits>[0-9]+){_END}")
_BEFORE_A_DOI = re.compile(rf"{_START}(?:doi: ?|(?:https?://)?(?:dx\.)?doi\.org/)(?=10\.)", re.IGNORECASE)
_SHORTEST_PLACE = 3
_MOST_GENERA = 20


def reworded(lexicon: Lexicon, text: str) -> str:
    if text.isalpha():
        return text
    pieces = _QUOTED.split(text)
    pieces[::2] = [_reworded(lexicon, piece) for piece in pieces[::2]]
    return "".join(pieces)


def without_authors(lexicon: Lexicon, text: str) -> str:
    """Most records of a taxon do not give its author, or abbreviate it otherwise."""
    without = partial(_without_authors, lexicon)
    # The second time is for the authors of a subspecies, once those of its species are gone.
    return _NAME_WITH_AUTHORS.sub(without, _NAME_WITH_AUTHORS.sub(without, text))


def _reworded(lexicon: Lexicon, text: str) -> str:
    text = _BEFORE_A_DOI.sub("", text)
    text = _NUMBER.sub(partial(_either_spacing, lexicon), without_authors(lexicon, text))
    text = _SUBSPECIES.sub("(ssp OR subsp)", text)
    for pattern in (_INITIAL_AFTER, _INITIAL_BEFORE):
        text = pattern.sub(partial(_with_given_names, lexicon), text)
    return _SHORT_GENUS.sub(partial(_with_genera, lexicon), text)


def _without_authors(lexicon: Lexicon, match: re.Match[str]) -> str:
    if not lexicon.has_taxon(match["name"].capitalize()):
        return match[0]
    words = [term for term in terms_of(match["authors"]) if len(term) >= _SHORTEST_PLACE and term.isalpha()]
    may_be_a_place = any(lexicon.frequency(word, ["place"]) for word in words)
    return match[0] if may_be_a_place else match["name"] + (match["lower"] or "")


def _with_genera(lexicon: Lexicon, match: re.Match[str]) -> str:
    """`T. aestivum` is each species of the hub that can be shortened so."""
    species = lexicon.species(match["letter"].upper(), match["epithet"])[:_MOST_GENERA]
    phrases = " OR ".join(f'"{name}"' for name in [*species, match[0]])
    return f"({phrases})" if species else match[0]


def _with_given_names(lexicon: Lexicon, match: re.Match[str]) -> str:
    """`Roe J.` is also Jane Roe."""
    surname, letter = match["surname"], match["letter"]
    if surname in ("AND", "OR", "NOT") or not any(lexicon.frequency(term, ["author"]) for term in terms_of(surname)):
        return match[0]
    return f"({match[0]} OR author:({surname} {letter}*))"


def _either_spacing(lexicon: Lexicon, match: re.Match[str]) -> str:
    """`PI 560093` and `PI560093` are one number."""
    letters, digits = match["letters"].lower(), match["digits"]
    if match["space"]:
        other, terms = letters + digits, [letters + digits]
    else:
        other, terms = f'"{letters} {digits}"', [letters, digits]
    is_in_use = all(lexicon.frequency(term, ["identifier"]) for term in terms)
    return f"({match[0]} OR identifier:{other})" if is_in_use else match[0]
