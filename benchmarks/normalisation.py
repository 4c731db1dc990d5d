"""The share of real type, language, date and rights values that normalise: python -m benchmarks.normalisation CORPUS"""

import re
import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from stook.model.errors import FatalError
from stook.model.terms import Unread
from stook.profile import load_profile
from stook.profile.normalise.values import texts
from stook.profile.normalise.works.concepts import concept_for
from stook.profile.normalise.works.languages import codes_in
from stook.profile.normalise.works.published import read_date
from stook.read import Input, Record, read

FIELDS = {
    "type": ("dc:type", "instance.type"),
    "language": ("dc:language", "language.code"),
    "date": ("dc:date", "dcterms:issued", "dcterms:created", "dcterms:available", "publicationdate"),
    "rights": ("dc:rights", "bestaccessright.label", "instance.license"),
}
NORMALISES = {
    "type": lambda value: concept_for(value, "contentTypes"),
    "language": codes_in,
    "date": lambda value: not isinstance(read_date(value), Unread),
    "rights": lambda value: concept_for(value, "accessConditions") or concept_for(value, "licences"),
}
# Model-labelled: what does not normalise because it is no such value at all.
NO_SUCH_VALUE = {
    "type": lambda value: concept_for(value, "notContentTypes"),
    "language": re.compile(r"^(und|unknown|other|mis)$|^TEST", re.IGNORECASE).search,
    "date": re.compile(r"^\D*$|WITHHELD|embargoEnd").search,
    # A notice of who holds the copyright states neither a licence nor a condition of access.
    "rights": re.compile(r"copyright|©|derechos de autor|courtesy of|Special Collections|^TEST", re.IGNORECASE).search,
}


def shares(corpus: Path) -> dict[str, tuple[int, int, int]]:
    """For each kind: all its values, those that are such values, and those that normalise."""
    found = {}
    values = Counter(_values(corpus))
    for kind in FIELDS:
        own = {value: count for (each, value), count in values.items() if each == kind}
        good = sum(count for value, count in own.items() if NORMALISES[kind](value))
        other = sum(count for value, count in own.items() if not NORMALISES[kind](value) and NO_SUCH_VALUE[kind](value))
        found[kind] = sum(own.values()), sum(own.values()) - other, good
    return found


def _values(corpus: Path) -> Iterator[tuple[str, str]]:
    for profile, pattern in (("gotriple", "oai/*.xml"), ("openaire", "openaire/*.json*")):
        for path in corpus.glob(pattern):
            with suppress(FatalError):
                for item in read(Input(path, path.name), load_profile(profile).layout):
                    for kind, fields in FIELDS.items() if isinstance(item, Record) else ():
                        yield from ((kind, value) for value in texts(*map(item.values.get, fields)))


if __name__ == "__main__":
    for kind, (every, real, good) in shares(Path(sys.argv[1])).items():
        print(f"| {kind} | {every:,} | {real:,} | {good:,} | {good / real:.1%} | {good / every:.1%} |")
