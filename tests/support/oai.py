"""Invented OAI-PMH replies, and a small repository that gives them."""

from xml.sax.saxutils import escape

NAMESPACES = 'xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:dcterms="http://purl.org/dc/terms/"'


def record(key, **elements):
    given = {"title": f"Work {key}", "creator": "Example Study Group", "identifier": f"id-{key}"} | elements
    body = "".join(
        f"<dc:{name}>{escape(text)}</dc:{name}>\n"
        for name, texts in given.items()
        for text in ([texts] if isinstance(texts, str) else texts)
    )
    header = f"<header><identifier>{key}</identifier></header>"
    return f"<record>{header}<metadata><dc {NAMESPACES}>\n{body}</dc></metadata></record>"


def deletion(key):
    return f'<record><header status="deleted"><identifier>{key}</identifier></header></record>'


def reply(body):
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">'
        f"<responseDate>2024-05-10T12:00:00Z</responseDate>{body}</OAI-PMH>"
    )


def page(*records, token=None, size=None):
    attribute = f' completeListSize="{size}"' if size else ""
    resumption = "" if token is None else f"<resumptionToken{attribute}>{escape(token)}</resumptionToken>"
    return reply(f"<ListRecords>{''.join(records)}{resumption}</ListRecords>")


def error(code):
    return reply(f'<error code="{code}">Invented.</error>')


def xml_file(folder, *records):
    (folder / "page.xml").write_text(page(*records))
    return folder / "page.xml"


def repository(pages, granularity="YYYY-MM-DDThh:mm:ssZ", deletions="persistent", formats=("oai_dc",), **verbs):
    """`pages` holds the reply for each token, "" being the first; a list is a series, whose last entry repeats."""
    offered = "".join(
        f"<metadataFormat><metadataPrefix>{prefix}</metadataPrefix></metadataFormat>" for prefix in formats
    )
    identity = f"<granularity>{granularity}</granularity><deletedRecord>{deletions}</deletedRecord>"
    verbs = {
        "Identify": reply(f"<Identify>{identity}</Identify>"),
        "ListMetadataFormats": reply(f"<ListMetadataFormats>{offered}</ListMetadataFormats>"),
        "ListSets": reply("<ListSets><set><setSpec>kept</setSpec></set></ListSets>"),
    } | verbs

    def answer(asked):
        if asked.query["verb"] != "ListRecords":
            return verbs[asked.query["verb"]]
        if "resumptionToken" in asked.query and len(asked.query) > 2:
            return error("badArgument")
        found = pages.get(asked.query.get("resumptionToken", ""), error("badResumptionToken"))
        if isinstance(found, list):
            found = found.pop(0) if found[1:] else found[0]
        return found(asked) if callable(found) else found

    return answer
