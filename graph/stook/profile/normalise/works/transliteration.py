"""A rough Latin spelling, by which one name can be recognised in the Latin, Cyrillic and Greek scripts."""

import re
import unicodedata

from stook.profile.normalise.works.name_words import letters_of

_LETTERS = (
    "а:a б:b в:v г:g ґ:g д:d ђ:d е:e є:e ж:zh з:z и:i і:i ј:i к:k л:l љ:li м:m н:n њ:ni о:o п:p р:r с:s т:t ћ:c у:u "
    "ф:f х:h ц:ts ч:ch џ:dz ш:sh щ:shch ъ: ы:i ь: э:e ю:iu я:ia "
    "α:a β:v γ:g δ:d ε:e ζ:z η:i θ:th ι:i κ:k λ:l μ:m ν:n ξ:ks ο:o π:p ρ:r σ:s τ:t υ:y φ:f χ:h ψ:ps ω:o"
)
_TO_LATIN = str.maketrans(dict(pair.split(":") for pair in _LETTERS.split()))
# The systems of transliteration differ in these, so each group of spellings becomes one. The order matters.
_SPELLINGS = tuple(
    (re.compile(pattern), one)
    for pattern, one in (
        ("shch|sch|sh", "s"),
        ("zh", "z"),
        ("kh|ch|g", "h"),
        ("th", "t"),
        ("ph", "f"),
        ("x", "ks"),
        ("ts|tz|c", "k"),
        ("ou", "u"),
        ("w", "v"),
        ("[yj]", "i"),
        ("ie", "e"),
        (r"(.)\1+", r"\1"),
    )
)
_GREEK_PAIRS = (("ου", "u"), ("ευ", "ev"), ("αυ", "av"), ("γγ", "ng"))


def script_of(name: str) -> str:
    """LATIN, CYRILLIC, GREEK and so on, by the first letter."""
    letter = next((character for character in name if character.isalpha()), "a")
    return unicodedata.name(letter, "").partition(" ")[0]


def rough_spelling(name: str) -> tuple[str, ...]:
    """The words of a name, in an order that does not depend on theirs."""
    return tuple(sorted(map(_rough_word, letters_of(re.sub("['’ʼ]", "", name)))))


def _rough_word(word: str) -> str:
    for pair, latin in _GREEK_PAIRS:
        word = word.replace(pair, latin)
    word = word.translate(_TO_LATIN)
    for pattern, one in _SPELLINGS:
        word = pattern.sub(one, word)
    return word
