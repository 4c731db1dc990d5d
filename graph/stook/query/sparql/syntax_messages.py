"""Says in plain words why a query is not valid.

Oxigraph gives the furthest place that it looked at, which may be a word or two after the mistake, and lists all that it
tried there. Only the sentences in that list help a reader.
"""

import re
from itertools import pairwise

from stook.model.namespaces import PREFIXES
from stook.query.sparql.screening import TOKEN, syntax_error

_PLACE = re.compile(r"error at (\d+):(\d+): expected (?:one of )?")
_SENTENCE = re.compile(r"[A-Z]\w* [^\[\]]*[a-z]{2}[^\[\]]*")
_PREFIX = re.compile(r"([^\W\d_][\w.-]*|):")
_CHARACTERS_QUOTED = 50


def explained(query: str, cause: str, base: str) -> str:
    """`cause` is what Oxigraph said of the query."""
    if (prefix := _undeclared_prefix(query, base)) is not None:
        return f"the prefix `{prefix}:` is not declared. Start the query with `PREFIX {prefix}: <its IRI>`."
    place = _PLACE.match(cause)
    if place is None:
        return cause
    line, column = int(place[1]), int(place[2])
    *before, last = query.split("\n")[:line]
    quote = " ".join(" ".join([*before, last[:column]]).split())[-_CHARACTERS_QUOTED:]
    tried = " ".join(cause[place.end() :].split()).split(", ")
    sentences = "".join(f" {each}." for each in tried if _SENTENCE.fullmatch(each))
    return f"the mistake is at or before line {line}, column {column}, where it reads `{quote}`.{sentences}"


def _undeclared_prefix(query: str, base: str) -> str | None:
    """The first one, if declaring it changes what Oxigraph says."""
    tokens = [token for token in TOKEN.findall(query) if not token.startswith("#")]
    declared = {name.removesuffix(":") for word, name in pairwise(tokens) if word.lower() == "prefix"}
    used = (match[1] for match in map(_PREFIX.match, tokens) if match)
    prefix = next((each for each in used if each not in declared and each not in PREFIXES), None)
    if prefix is None:
        return None
    is_the_cause = syntax_error(f"PREFIX {prefix}: <{base}>\n{query}", base) != syntax_error(f"\n{query}", base)
    return prefix if is_the_cause else None
