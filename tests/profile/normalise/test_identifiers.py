"""Identifiers as repositories write them. All are invented."""

import pytest

from stook.profile.normalise.works.identifiers import identifiers, issns, links

DOI = {"doi": ["10.1234/ab.5"], "links": ["https://doi.org/10.1234/ab.5"]}
CITATION = "Doe, J; (2015) A title. Examples, 3. ISSN 1234-5679 DOI: 10.1234/Ab.5 <http://dx.doi.org/10.1234/Ab.5>"


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("0000-0000", {}),
        ("ISSN 0000-0000", {}),
        ("ISBN=978-1-2345-6789-7", {"isbn": ["9781234567897"]}),
        (CITATION, DOI),
        ("Doe, J. A title. Examples 3 (2015). http://dx.doi.org/10.1234/ab.5.", DOI),
        ("Doe, J; (2015) Review of A book, DOI: 10.1234/book. Examples, 3.", {}),
    ],
)
def test_an_identifier_is_the_works_own_and_no_placeholder(given, expected):
    assert identifiers([given]) == expected


def test_a_citation_gives_its_journals_issn():
    assert identifiers(issns([CITATION])) == {"issn": ["1234-5679"]}


@pytest.mark.parametrize(
    ("given", "page"),
    [
        ("https://hdl.handle.net/https://hdl.handle.net/11104/0354687", "https://hdl.handle.net/11104/0354687"),
        ("https://hdl.handle.net/http://hdl.handle.net/11104/1", "http://hdl.handle.net/11104/1"),
        ("http://dx.doi.org/https://doi.org/https://doi.org/10.5555/A", "https://doi.org/10.5555/A"),
        ("https://doi.org/doi.org/10.5555/a", "https://doi.org/10.5555/a"),
        ("https://doi.org/https://example.org/a", "https://example.org/a"),
        ("https://doi.org/10.5555/https://example.org/a", "https://doi.org/10.5555/https://example.org/a"),
        ("https://example.org/2020/https://doi.org/10.5555/a", "https://example.org/2020/https://doi.org/10.5555/a"),
    ],
)
def test_a_resolver_in_front_of_a_whole_address_is_left_out(given, page):
    assert links(given) == {"pages": [page]}
