"""What is known of a query before it runs."""

import re
import secrets
import string

import pyoxigraph as ox

from stook.model.errors import QueryError
from stook.model.limits import Limits
from stook.model.namespaces import PREFIXES

# Strings, IRIs, comments and escapes are matched whole, so that the brackets and words in them are passed over.
TOKEN = re.compile(
    r"""'''(?:[^'\\]++|\\.|'(?!''))*+'''|\"\"\"(?:[^"\\]++|\\.|"(?!""))*+\"\"\"
    |'(?:[^'\\\n]++|\\.)*+'|"(?:[^"\\\n]++|\\.)*+"
    |<[^<>"{}|^`\\\x00-\x20]*+>|\#[^\n\r]*+|\\.
    |[?$:\w][\w:.-]*+|[(\[{}\])]""",
    re.VERBOSE | re.DOTALL,
)
_UPDATES = {"insert", "delete", "load", "clear", "drop", "create", "add", "move", "copy", "with"}
FORMS = {"select", "ask", "construct", "describe"}
_ESCAPED_LETTER = re.compile(r"\\(?:u00|U000000)([4-7][0-9A-Fa-f])")
_LETTERS_OF_AN_UNUSED_NAME = 20


def screen(query: str, limits: Limits) -> None:
    """Refuses, in plain words, what would only fail later: a query too long or too deep, or an update."""
    if len(query) > limits.max_query_characters:
        raise QueryError("query-too-long", f"The query is longer than {limits.stated('max_query_characters')}.")
    depth = 0
    for token in TOKEN.findall(query):
        if token in "([{":
            depth += 1
        elif token in ")]}":
            depth -= 1
        if depth > limits.max_query_nesting:
            raise QueryError("query-too-deep", f"The query nests deeper than {limits.stated('max_query_nesting')}.")
    if form_of(query) in _UPDATES:
        raise update_refused()


def form_of(query: str) -> str | None:
    """The keyword that says what kind of query or update it is, in small letters."""
    words = (token[0].lower() for token in TOKEN.finditer(query))
    return next((word for word in words if word in _UPDATES or word in FORMS), None)


def update_refused() -> QueryError:
    return QueryError("update-refused", "This endpoint is read-only: data changes by submissions, not by updates.")


def syntax_error(query: str, base: str) -> str | None:
    # Binding a variable that the query lacks fails after parsing and before anything is evaluated.
    absent: dict[ox.Variable, ox.NamedNode | ox.BlankNode | ox.Literal | ox.Triple]
    absent = {ox.Variable(_random_letters(_LETTERS_OF_AN_UNUSED_NAME)): ox.Literal("")}
    try:
        ox.Store().query(query, base_iri=base, prefixes=PREFIXES, substitutions=absent)
    except SyntaxError as error:
        return str(error)
    except RuntimeError:
        return None
    raise AssertionError("Oxigraph ran a query that was only to be parsed")


def uses_keyword(query: str, keyword: str, base: str) -> bool:
    """Whether a valid query has a word as a keyword, rather than in a name, a string or a comment.

    Oxigraph's own parser is asked, since any other tokeniser differs from it somewhere (it takes
    `trueSERVICE` for two words). The word is respelled everywhere: names and strings stay valid under
    that, and a keyword does not.
    """
    plain = _ESCAPED_LETTER.sub(_unescaped_letter, query)
    spellings: dict[str, str] = {}

    def respell(match: re.Match[str]) -> str:
        # The first letter stays, as it may end an escape; `?from` and `?FROM` stay two variables.
        return spellings.setdefault(match[0], match[0][0] + _random_letters(len(keyword) - 1, without=keyword))

    respelled = re.sub(keyword, respell, plain, flags=re.IGNORECASE | re.ASCII)
    return respelled != plain and syntax_error(respelled, base) is not None


def _unescaped_letter(escape: re.Match[str]) -> str:
    character = chr(int(escape[1], 16))
    return character if character.isalpha() else escape[0]


def _random_letters(length: int, without: str = "") -> str:
    letters = [letter for letter in string.ascii_lowercase if letter not in without]
    return "".join(secrets.choice(letters) for _ in range(length))
