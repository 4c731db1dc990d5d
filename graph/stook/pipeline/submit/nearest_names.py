"""The name in the list of taxa that is nearest to a misspelled one, found without reading the whole list."""

from dataclasses import dataclass, field
from string import ascii_lowercase

from stook.storage.ledger import listed_taxa
from stook.storage.ledger.connection import Ledger

_MOST_SLIPS = 2
# In a shorter word, two slips make another word.
_SHORTEST_WITH_TWO_SLIPS = 6
_LONGEST_WORD = 40


@dataclass
class NearestNames:
    """A slip is a letter that is wrong, missing, added or swapped with the next. Names are given by their keys."""

    ledger: Ledger
    _near_genera: dict[str, list[str]] = field(default_factory=dict)

    def nearest(self, key: str) -> str | None:
        """One with up to two slips in its last word, or with one in its genus."""
        start, _, last = key.rpartition(" ")
        genus, space, rest = key.partition(" ")
        if max(len(genus), len(last)) > _LONGEST_WORD:
            return None
        found = self._with_other_last_word(start, last) if start else []
        if not any(slips == 1 for slips, _ in found):
            others = [other + space + rest for other in self._genera_near(genus)]
            found += [(1, other) for other in listed_taxa.keys_among(self.ledger, others)]
        return min(found)[1] if found else None

    def _with_other_last_word(self, start: str, last: str) -> list[tuple[int, str]]:
        most = _MOST_SLIPS if len(last) >= _SHORTEST_WITH_TWO_SLIPS else 1
        length = len(f"{start} {last}")
        # Two slips nearly always leave one third of the word as it was.
        third = len(last) // 3
        parts = last[:third], last[third : 2 * third], last[2 * third :]
        keys = listed_taxa.keys_under(self.ledger, start, range(length - most, length + most + 1), parts)
        measured = ((_slips(last, key[len(start) + 1 :], most), key) for key in keys)
        return [(slips, key) for slips, key in measured if slips <= most]

    def _genera_near(self, genus: str) -> list[str]:
        if genus not in self._near_genera:
            self._near_genera[genus] = listed_taxa.keys_among(self.ledger, sorted(_with_one_slip(genus)))
        return self._near_genera[genus]


def _with_one_slip(word: str) -> set[str]:
    found = set()
    for position in range(len(word) + 1):
        before, after = word[:position], word[position:]
        found |= {before + after[1:], before + after[1:2] + after[:1] + after[2:]}
        found |= {before + letter + rest for letter in ascii_lowercase for rest in (after, after[1:])}
    return found - {word}


def _slips(one: str, other: str, most: int) -> int:
    """How many slips lie between two words. Any number above `most` only says that there are too many."""
    if one == other:
        return 0
    if not most or abs(len(one) - len(other)) > most:
        return most + 1
    while one[:1] == other[:1]:
        one, other = one[1:], other[1:]
    rests = [(one[1:], other[1:]), (one[1:], other), (one, other[1:])]
    if one[:2] == other[:2][::-1]:
        rests.append((one[2:], other[2:]))
    return 1 + min(_slips(*pair, most - 1) for pair in rests)
