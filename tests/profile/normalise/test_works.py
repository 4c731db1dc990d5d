import pytest
from hypothesis import given
from hypothesis import strategies as st

from stook.profile.normalise import registry
from stook.profile.normalise.text import tidied
from stook.profile.normalise.works.agents import agents
from stook.profile.normalise.works.content_types import content_types
from stook.profile.normalise.works.identifiers import identifiers, links
from stook.profile.normalise.works.languages import languages
from stook.profile.normalise.works.prose import keywords
from stook.profile.normalise.works.published import publication_date
from stook.profile.normalise.works.rights import rights


def last(iris):
    return [iri.rpartition("/")[2] for iri in iris]


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (["info:eu-repo/semantics/article", "info:eu-repo/semantics/publishedVersion", "Text"], "typ_article"),
        (["http://purl.org/eprint/type/JournalArticle"], "typ_article"),
        (["http://purl.org/coar/resource_type/c_2f33"], "typ_book"),
        (["Artículo revisado por pares"], "typ_article"),
        (["Book review"], "typ_review"),
        (["Journal"], "typ_periodical"),
        (["Yüksek lisans"], "typ_thesis"),
        (["Other", "text"], "typ_text"),
        (["Sculpture"], "other"),
        (["PeerReviewed", "publishedVersion"], "undefined"),
        (["Artículo de conferencia"], "typ_conference"),
        (["Книга"], "typ_book"),
        (["Βιβλίο"], "typ_book"),
        (["Rozprawa doktorska"], "typ_thesis"),
        (["Disertacija"], "typ_thesis"),
        (["Recenzja"], "typ_review"),
        (["czasopismo"], "typ_periodical"),
        (["Recenzowany artykuł"], "typ_article"),
        (["Άρθρο σε συνέδριο"], "typ_conference"),
        (["1.08 Objavljeni znanstveni prispevek na konferenci"], "typ_conference"),
        (["Dissertação de mestrado"], "typ_thesis"),
        (["Sammelwerksbeitrag"], "typ_book"),
        (["Journal/Magazine article"], "typ_article"),
        (["Review article"], "typ_article"),
        (["Accepted manuscript", "doc-type:bookPart"], "typ_book"),
        (["info:eu-repo/semantics/article", "Présentation"], "typ_article"),
        (["info:eu-repo/semantics/other", "Poster"], "typ_conference"),
        (["moving image"], "other"),
        (["starodruk"], "typ_book"),
        (["corpus"], "typ_dataset"),
        (["lexicalConceptualResource"], "typ_dataset"),
        (["toolService"], "typ_software"),
    ],
)
def test_content_types(given, expected):
    assert last(concept["iri"] for concept in content_types(given).value["concepts"]) == [expected]


CC = "https://creativecommons.org/licenses/"


@pytest.mark.parametrize(
    ("given", "family", "access", "address"),
    [
        (f"Licence [CC BY-NC-ND] {CC}by-nc-nd/3.0/de/.", "lic_creative-commons", "undefined", f"{CC}by-nc-nd/3.0/de/"),
        (
            "Attribution-NonCommercial-ShareAlike 4.0 International",
            "lic_creative-commons",
            "undefined",
            f"{CC}by-nc-sa/4.0/",
        ),
        ("Attribution 3.0 United States", "lic_creative-commons", "undefined", f"{CC}by/3.0/us/"),
        ("cc_by", "lic_creative-commons", "undefined", None),
        ("MIT License", "lic_open-source", "undefined", None),
        ("CLARIN ACA-NC", "lic_clarin-aca", "undefined", None),
        ("ODbL", "lic_open-data", "undefined", None),
        ("Microsoft Reciprocal Licence", "lic_ms-rl", "undefined", None),
        ("© MIT Press", "undefined", "undefined", None),
        ("Not open access", "undefined", "undefined", None),
        ("info:eu-repo/semantics/openAccess", "undefined", "acr_open-access", None),
        ("http://purl.org/coar/access_right/c_f1cf", "undefined", "acr_embargoed-access", None),
        ("Tous droits réservés", "undefined", "acr_all-rights-reserved", None),
    ],
)
def test_licences_are_told_from_access_rights(given, family, access, address):
    found = rights(given)
    assert (last(found["families"]), last(found["conditions"])) == ([family], [access])
    assert [iri for iri in found.get("licences", []) if iri.startswith(CC)] == ([address] if address else [])


@pytest.mark.parametrize(
    ("given", "codes"),
    [
        ("en_US", "en"),
        ("ger", "de"),
        ("Deutsch", "de"),
        ("ces/cze", "cs"),
        ("en fr", "en fr"),
        ("yap", "yap"),
        ("und", ""),
        ("GE", ""),
    ],
)
def test_languages(given, codes):
    assert languages(given).value["codes"] == codes.split()


@pytest.mark.parametrize(
    ("given", "date", "told"),
    [
        (["2009-10-13T10:00:00Z", "2009-10-13T10:00:00Z", "1999-11-16"], "1999-11-16", False),
        (["2011-03-26 19:16:19", "2015"], "2015", False),
        (["2015", "2015-06-02", "2016-01-01"], "2015-06-02", False),
        (["2016-03-01T00:00:00Z"], "2016-03-01", False),
        (["(1876)"], "1876", False),
        (["May 2013"], "2013-05", True),
        (["12-20-2007"], "2007-12-20", True),
        (["03/05/2021"], "2021-05-03", True),
        (["1945?-1950?"], "1945", True),
        (["info:eu-repo/date/embargoEnd/2018-05-27"], None, True),
        (["2014-01-01T08:00:00Z", "2016-05-05"], "2014-01-01", False),
        (["cop. 1999"], "1999", True),
        (["12 listopada 2004 r."], "2004", True),
        (["before 1900"], None, True),
        (["9999"], None, True),
    ],
)
def test_dates(given, date, told):
    found = publication_date(given)
    assert (found.value.get("value"), bool(found.repairs)) == (date, told)


@pytest.mark.parametrize(
    ("given", "kind", "name"),
    [
        ("Family, Given", "Person", "Given Family"),
        ("FAMILY, GIVEN MIDDLE", "Person", "Given Middle Family"),
        ("Family, A.B., 1835-1910", "Person", "A. B. Family"),
        ("Family AB", "Person", "A. B. Family"),
        ("van Family, Given (Hrsg.)", "Person", "Given van Family"),
        ("Family, Given, Jr.", "Person", "Given Family Jr."),
        ("Family, Given; Example University", "Person", "Given Family"),
        ("Example University, Department of Things", "Organization", "Example University, Department of Things"),
        ("ACME", "Organization", "ACME"),
    ],
)
def test_names(given, kind, name):
    assert [(agent["kind"], agent["name"], agent["given"]) for agent in agents(given)] == [(kind, name, given)]


@pytest.mark.parametrize(
    ("digits", "orcid"), [("0000-0000-0000-001x", "0000-0000-0000-001X"), ("0000-0000-0000-0011", None)]
)
def test_an_orcid_is_taken_only_with_its_check_digit(digits, orcid):
    for value in (
        f"Family, Given (https://orcid.org/{digits})",
        {"fullname": "Given Family", "pid": {"id": {"value": digits}}},
    ):
        assert [(agent["name"], agent.get("orcid")) for agent in agents(value)] == [("Given Family", orcid)]


@pytest.mark.parametrize(
    ("given", "kind", "plain"),
    [
        ("DOI: 10.0000/(SICI)1<2>#+X", "doi", "10.0000/(sici)1<2>#+x"),
        ("http://dx.doi.org/10.0000%2Fa", "doi", "10.0000/a"),
        ("https://doi.org/10.0000/A%20b", "doi", "10.0000/a b"),
        ("http://hdl.handle.net/0000.1/42", "handle", "0000.1/42"),
        ("ISBN 978-0-00-000000-2", "isbn", "9780000000002"),
        ("9780000000003", None, None),
        ("urn:issn:0000-0019", "issn", "0000-0019"),
        ("1990-1999", None, None),
        ("2000-2009", None, None),
        ("ISSN 2000-2009", "issn", "2000-2009"),
        ("e-ISSN : 00000019", "issn", "0000-0019"),
        ("00000019", None, None),
        ("DOI\n : \n10.0000/a", "doi", "10.0000/a"),
        ("DOI: https://doi.org/10.0000/a?locatt=mode:legacy", "doi", "10.0000/a"),
        ("<doi.org/10.0000/a>.", "doi", "10.0000/a"),
        ("info:eu-repo/semantics/altIdentifier/doi/10.0000/a", "doi", "10.0000/a"),
        ("https://repo.example.org/xmlui/handle/0000/42?show=full", "handle", "0000/42"),
        ("https://repo.example.org/bitstream/handle/0000/42/a.pdf", None, None),
        ("http://hdl.handle.net/123456789/77", None, None),
    ],
)
def test_identifiers(given, kind, plain):
    found = identifiers(given)
    found.pop("links", None)
    assert found == ({kind: [plain]} if kind else {})


def test_links_are_told_apart():
    found = links(["https://x.example.org/a", "https://x.example.org/a b.PDF?n=1", "Vol. 3"])
    assert (found["pages"], found["pdfs"]) == (["https://x.example.org/a"], ["https://x.example.org/a%20b.PDF?n=1"])
    assert found["rest"] == ["Vol. 3"]


@pytest.mark.parametrize(
    ("given", "count"),
    [
        ("soil, water, Air", 3),
        ("soil, water", 2),
        ("Art, Modern; soil", 2),
        ("Art, Modern", 1),
        ("Family, Given, 1835-1910", 1),
    ],
)
def test_keyword_lists_are_split_and_headings_are_not(given, count):
    assert len(keywords(given)) == count


@pytest.mark.slow
@given(st.text(st.sampled_from("0129-/.,;:()[] xXTZNe°'&#%é—\n"), min_size=1, max_size=14) | st.text(min_size=1))
def test_no_text_breaks_a_normaliser(text):
    if text := tidied(text):
        assert all(isinstance(normaliser(text), str) for normaliser in registry.NORMALISERS.values())
        for name in (
            "agents",
            "content_types",
            "identifiers",
            "keywords",
            "languages",
            "links",
            "publication_date",
            "rights",
            "taxa",
        ):
            registry.DERIVERS[name](text)


def test_the_start_of_unix_time_is_no_date_of_publication():
    assert publication_date(["1970-01-01T00:00:00Z", "2004"]).value["value"] == "2004"
    assert publication_date("1970-01-01").value["value"] == "1970-01-01"
