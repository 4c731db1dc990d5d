"""A citation as RIS, as BibTeX and as a line of text. No value can end its field, or become a command of TeX."""

import re
import unicodedata
from urllib.parse import quote

from stook.output.readable.citations import Citation, CitedAuthor
from stook.output.readable.values import shortened

RIS, BIBTEX = "application/x-research-info-systems", "application/x-bibtex"

_SPACE_OR_CONTROL = re.compile(r"[\s\x00-\x1f\x7f-\x9f]+")
# BibTeX counts braces even after a backslash, so they are written as words.
_TEX = str.maketrans(
    {sign: f"\\{sign}" for sign in "$&%#_"}
    | {"\\": r"\textbackslash{}", "{": r"\textbraceleft{}", "}": r"\textbraceright{}"}
    | {"^": r"\textasciicircum{}", "~": r"\textasciitilde{}", "<": r"\textless{}", ">": r"\textgreater{}"}
)
_SIGNS_OF_AN_ADDRESS = "%/:?#[]@!&'()*+,;="
_UNSAFE_IN_A_DOI = re.compile(r"[\\{}^\s]")
_ENDS_A_NAME = re.compile(r",|(?<!\S)and(?!\S)", re.IGNORECASE)
_PUBLISHER_FIELDS = {"phdthesis": "school", "mastersthesis": "school", "techreport": "institution"}
_AUTHORS_IN_A_LINE = 7
_LONGEST_IN_A_LINE = 300
_LONGEST_IN_A_KEY = 20


def as_ris(citation: Citation) -> str:
    fields = [
        ("TY", citation.type.ris),
        *(("AU", str(author)) for author in citation.authors),
        ("TI", citation.title),
        ("PY", citation.year),
        ("DA", citation.date.replace("-", "/") if citation.date != citation.year else ""),
        ("PB", citation.publisher),
        ("DO", citation.doi),
        ("SN", citation.isbn or citation.issn),
        ("UR", citation.url),
        ("LA", citation.language),
        ("AB", citation.abstract),
        *(("KW", keyword) for keyword in citation.keywords),
    ]
    return "".join(f"{tag}  - {_one_line(value)}\r\n" for tag, value in fields if value) + "ER  - \r\n"


def as_bibtex(citation: Citation) -> str:
    fields = {
        "author": " and ".join(map(_bibtex_name, citation.authors)),
        # The inner braces keep the capitals of names and taxa.
        "title": f"{{{_tex(citation.title)}}}",
        "year": citation.year,
        _PUBLISHER_FIELDS.get(citation.type.bibtex, "publisher"): _tex(citation.publisher),
        # Styles print these two letter by letter, so they are not escaped as text is.
        "doi": "" if _UNSAFE_IN_A_DOI.search(citation.doi) else citation.doi,
        "url": quote(citation.url, safe=_SIGNS_OF_AN_ADDRESS),
        "isbn": _tex(citation.isbn),
        "issn": _tex(citation.issn),
        "language": _tex(citation.language),
        "abstract": _tex(citation.abstract),
        "keywords": _tex(", ".join(citation.keywords)),
    }
    lines = "".join(f"  {name} = {{{value}}},\n" for name, value in fields.items() if value)
    return f"@{citation.type.bibtex}{{{key_of_citation(citation)},\n{lines}}}\n"


def as_line(citation: Citation) -> str:
    """For a reader to copy. A long list of authors ends in "et al."."""
    names = [str(author) for author in citation.authors[:_AUTHORS_IN_A_LINE]]
    authors = shortened("; ".join(names), _LONGEST_IN_A_LINE)
    if len(citation.authors) > _AUTHORS_IN_A_LINE:
        authors += " et al."
    title, publisher = (shortened(text, _LONGEST_IN_A_LINE) for text in (citation.title, citation.publisher))
    year = f" ({citation.year})" if citation.year else ""
    parts = [authors + year, title, publisher] if authors else [title + year, publisher]
    sentences = [part if part.endswith((".", "?", "!")) else f"{part}." for part in parts if part]
    address = f"https://doi.org/{citation.doi}" if citation.doi else citation.url
    return _one_line(" ".join([*sentences, shortened(address, _LONGEST_IN_A_LINE)]))


def key_of_citation(citation: Citation) -> str:
    """Of ASCII letters and digits, such as `doe2020seedkeepers`. It also names the file."""
    author = citation.authors[0].name if citation.authors else ""
    plain = (unicodedata.normalize("NFKD", text).lower() for text in (author, citation.year, citation.title))
    return "".join(re.sub("[^a-z0-9]", "", text)[:_LONGEST_IN_A_KEY] for text in plain) or "record"


def _bibtex_name(author: CitedAuthor) -> str:
    """A name that is not known to have two parts is kept whole, as an organisation's must be."""
    if not author.given:
        return f"{{{_tex(author.name)}}}"
    return ", ".join(f"{{{_tex(part)}}}" if _ENDS_A_NAME.search(part) else _tex(part) for part in author)


def _tex(text: str) -> str:
    return _one_line(text).translate(_TEX)


def _one_line(text: str) -> str:
    return _SPACE_OR_CONTROL.sub(" ", text).strip()
