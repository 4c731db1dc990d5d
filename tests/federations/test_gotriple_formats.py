"""What DataCite, OpenAIRE 4, OJS, HAL, Dataverse, DSpace and EDM write. The records are invented."""

import pytest

import stook

NAMESPACES = (
    'xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:dcterms="http://purl.org/dc/terms/" '
    'xmlns:datacite="http://datacite.org/schema/kernel-4" xmlns:oaire="http://namespace.openaire.eu/schema/oaire/" '
    'xmlns:edm="http://www.europeana.eu/schemas/edm/"'
)
CREATOR = "<dc:creator>Novak, Ana</dc:creator>"
LICENCES = "https://gotriple.eu/ontology/license/"


def dublin_core(more, creators=CREATOR):
    return f"<dc><dc:title>Salt</dc:title><dc:identifier>x</dc:identifier>{creators}{more}</dc>"


def datacite(more, creator="<creatorName>Novak, Ana</creatorName>"):
    return f"""<resource xmlns="http://datacite.org/schema/kernel-4">
      <identifier identifierType="DOI">10.0000/x</identifier><creators><creator>{creator}</creator></creators>
      <titles><title>Salt</title></titles><publicationYear>2020</publicationYear>{more}</resource>"""


CASES = {
    "two-scripts": (
        dublin_core("", '<dc:creator xml:lang="uk">Коваль, Олена</dc:creator><dc:creator>Koval, Olena</dc:creator>'),
        {"schema:author/schema:name": ["Олена Коваль"], "schema:author/schema:alternateName": ["Olena Koval"]},
    ),
    "laboratory": (
        dublin_core("<dc:contributor>Sols et Paysages (SOPA) ; Université de Nulle-Part</dc:contributor>"),
        {
            "schema:contributor/a": ["http://schema.org/Organization"] * 2,
            "schema:contributor/schema:name": ["Sols et Paysages (SOPA)", "Université de Nulle-Part"],
        },
    ),
    "copyright-notice": (
        dublin_core("<dc:rights>Copyright (c) 2020 A Journal</dc:rights>"),
        {
            "schema:license": [],
            "triple:hasLicense": [f"{LICENCES}undefined"],
            "triple:originalLicense": ["Copyright (c) 2020 A Journal"],
        },
    ),
    "dataverse": (
        dublin_core(
            "<dc:license>CC0</dc:license><dc:issued>2016-09-21</dc:issued>"
            "<dc:dateSubmitted>2016-01-01</dc:dateSubmitted>"
        ),
        {
            "schema:license": ["https://creativecommons.org/publicdomain/zero/1.0/"],
            "schema:datePublished": ["2016-09-21"],
        },
    ),
    "hal": (
        dublin_core("<dc:identifier>DOI : 10.0000/a1</dc:identifier><dc:source>ISSN: 0000-0019</dc:source>"),
        {"bibo:doi": ["10.0000/a1"], "schema:issn": ["0000-0019"]},
    ),
    "ojs": (
        dublin_core(
            "<dc:source>0000-0019</dc:source><dc:source>10.0000/issue</dc:source>"
            "<dc:relation>info:eu-repo/semantics/altIdentifier/doi/10.0000/own</dc:relation>"
            "<dc:relation>https://doi.org/10.0000/cited</dc:relation>"
        ),
        {"bibo:doi": ["10.0000/own"], "schema:issn": ["0000-0019"]},
    ),
    "first-release": (
        dublin_core("<dcterms:issued>2017-09-01</dcterms:issued><dcterms:created>1987</dcterms:created>"),
        {"schema:datePublished": ["1987"]},
    ),
    "placeholder-prefix": (
        dublin_core("<dc:identifier>https://repo.example/handle/123456789/77</dc:identifier>"),
        {"bibo:handle|schema:sameAs": [], "schema:mainEntityOfPage": ["https://repo.example/handle/123456789/77"]},
    ),
    "files": (
        dublin_core(
            '<oaire:file objectType="fulltext">https://x.example/1</oaire:file>'
            '<oaire:file objectType="other">https://x.example/thumbnail</oaire:file>'
            '<edm:isShownBy resource="https://x.example/2"/>'
        ),
        {"schema:url": ["https://x.example/1", "https://x.example/2"], "schema:mainEntityOfPage": []},
    ),
    "general-type": (datacite('<resourceType resourceTypeGeneral="Dataset"/>'), {"schema:additionalType": ["dataset"]}),
    "general-type-and-text": (
        datacite('<resourceType resourceTypeGeneral="Dataset">Newspaper articles</resourceType>'),
        {"schema:additionalType": ["dataset"]},
    ),
    "general-text": (
        datacite('<resourceType resourceTypeGeneral="Text">Thesis</resourceType>'),
        {"schema:additionalType": ["thesis"]},
    ),
    "related-item": (
        datacite(
            '<relatedItems><relatedItem relationType="IsPublishedIn"><titles><title>Trade</title></titles>'
            "<creators><creator><creatorName>Other, Otto</creatorName></creator></creators>"
            "<publicationYear>1998</publicationYear><publisher>B Press</publisher></relatedItem></relatedItems>"
        ),
        {
            "schema:headline": ["Salt"],
            "schema:author/schema:name": ["Ana Novak"],
            "schema:datePublished": ["2020"],
            "schema:publisher": [],
        },
    ),
    "datacite-parts": (
        datacite(
            '<dates><date dateType="Created">2001</date><date dateType="Collected">1999</date></dates>'
            '<alternateIdentifier alternateIdentifierType="Handle">0000/7</alternateIdentifier>'
            '<relatedIdentifier relationType="IsPartOf">0000-0019</relatedIdentifier>'
            '<relatedIdentifier relationType="IsPartOf">10.0000/series</relatedIdentifier>'
            '<rights rightsIdentifier="CC-BY-NC-4.0"/>',
            '<creatorName nameType="Organizational">Doe, Roe</creatorName>',
        ),
        {
            "schema:author/a": ["http://schema.org/Organization"],
            "schema:datePublished": ["2020"],
            "bibo:doi|bibo:handle|schema:issn": ["0000-0019", "0000/7", "10.0000/x"],
            "schema:license": ["https://creativecommons.org/licenses/by-nc/4.0/"],
        },
    ),
}


@pytest.fixture(scope="module")
def published(tmp_path_factory):
    folder = tmp_path_factory.mktemp("formats")
    records = "".join(
        f"<record><header><identifier>{key}</identifier></header><metadata>{body}</metadata></record>"
        for key, (body, _) in CASES.items()
    )
    (folder / "page.xml").write_text(f"<OAI-PMH {NAMESPACES}><ListRecords>{records}</ListRecords></OAI-PMH>")
    (folder / "bare.xml").write_text(datacite(""))
    with stook.Hub(folder / "hub") as hub:
        hub.ingest([folder / "page.xml", folder / "bare.xml"], profile="gotriple", source="s")
        yield hub


@pytest.mark.parametrize("key", CASES)
def test_a_record_gives_its_own_values(published, key):
    def values(path):
        rows = published.select(f'SELECT ?value {{ ?record dcterms:identifier "{key}" ; {path} ?value }}')
        return sorted(row["value"] for row in rows)

    expected = CASES[key][1] | {"schema:name": ["Salt"]}
    assert {path: values(path) for path in expected} == expected


def test_a_bare_resource_is_a_record_under_its_identifier(published):
    rows = published.select(
        "SELECT ?record { ?record bibo:doi ?doi FILTER NOT EXISTS { ?record dcterms:identifier ?id } }"
    )
    assert [row["record"].partition("/documents/s/")[2].replace("%2F", "/") for row in rows] == ["10.0000/x"]
