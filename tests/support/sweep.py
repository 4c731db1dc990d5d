"""Looks for a marker through every route of a served hub."""

import io
import re
import zipfile
from contextlib import closing
from itertools import product

from stook.federations.geome import arks
from stook.hub.service import Service
from stook_api.routes.table import ROUTERS

MARKER = "zanzibarica"
QUERIES = (
    "*",
    "tuvalu or reef",
    "_projects_:1 or _exists_:genus",
    "not genus = Linckia",
    "not _expeditions_:open",
    "_select_:[Event,Tissue]",
)


def paths_of(data):
    """Each route, filled with what the whole ledger holds: sources, keys, ARKs, files and submissions."""
    with closing(Service(data)) as service, service.folder.reading() as ledger:
        names = [row[0] for row in ledger.execute("SELECT DISTINCT source FROM submissions")]
        keys = ledger.execute("SELECT source, key FROM records").fetchall()
        numbers = [str(row[0]) for row in ledger.execute("SELECT id FROM submissions")]
        codes = [row[0] for row in ledger.execute("SELECT code FROM expeditions")]
        projects = [row[0] for row in ledger.execute("SELECT code FROM projects")]
        jobs = [path.name for path in (data / "jobs").glob("*")]
        minted = {ark.id: ark.name for ark in arks.all_arks(ledger)}
        files = [(minted[ark], name) for ark, name in ledger.execute("SELECT DISTINCT ark, name FROM ark_files")]
        roots = ledger.execute("SELECT name, source, entity FROM arks a JOIN expeditions x ON x.id = expedition")
        of_records = [
            root + key.removeprefix(f"{entity}:")
            for root, source, entity in roots
            for held_by, key in keys
            if held_by == source and key.startswith(f"{entity}:")
        ]
    values = {"source": names, "project": ["1"], "code": codes, "number": ["1", "2"], "ark": list(minted.values())}
    values |= {"entity": ["Sample", "Event"], "format": ["csv"], "kind": ["taxa"]}
    values |= {"name": [f"{MARKER.title()}_laevigata", "geome"]}
    of_pages = {"code": projects, "expedition": codes, "ark": of_records, "job": jobs}
    paths = set()
    for route in (route for router in ROUTERS for route in router.routes if "GET" in route.methods):
        wanted = re.findall(r"\{(\w+)", route.path_format)
        held = of_pages if route.path.startswith("/projects") else values
        for chosen in product(*(held.get(name, ["x"]) for name in wanted)):
            paths.add(route.path_format.format(**dict(zip(wanted, chosen, strict=True))))
    paths |= {f"/documents/{source}/{key}" for source, key in keys}
    paths |= {f"/{ark}{end}" for ark in [*minted.values(), *of_records] for end in ("", "?info")}
    paths |= {f"/rest/records/{ark}" for ark in of_records}
    paths |= {f"/{ark}?file={name}" for ark, name in files}
    paths |= {f"/submissions/{number}" for number in numbers}
    paths |= {"/countries/TUV", "/search?format=csv", "/search?q=tuvalu"}
    paths |= {
        f"/oai?verb={verb}"
        for verb in ("ListSets", "ListRecords&metadataPrefix=oai_dc", "ListIdentifiers&metadataPrefix=oai_dc")
    }
    paths |= {f"/sparql?query=SELECT * {{ {body} }}" for body in ("?s ?p ?o", "GRAPH ?g { ?s ?p ?o }")}
    paths |= {f"/rest/records/{entity}/json?q={query}" for query in QUERIES for entity in ("Sample", "Event")}
    for project in projects:
        asked = ["entity=Event", "country=Tuvalu", f"q={QUERIES[2]}", *(f"expedition={code}" for code in codes)]
        paths |= {f"/projects/{project}/records?{query}" for query in asked}
        paths |= {f"/projects/{project}/uploads?expedition={code}" for code in codes}
        paths |= {f"/projects/{project}/download?format={format}" for format in ("xlsx", "csv", "fasta", "kml")}
    return sorted(paths)


def sightings(client, data, headers=None, markers=(MARKER,)):
    """The addresses at which any marker shows. An answer may repeat what its own request said."""
    seen = set()
    for path, accept in product(paths_of(data), ("*/*", "text/html")):
        if path.startswith("/projects") and accept != "text/html":
            continue
        response = client.get(path, headers={**(headers or {}), "Accept": accept})
        assert response.status_code < 500, path
        if any(_shows(marker, path, response) for marker in markers):
            seen.add(path)
    for name, format in (("zip", "csv"), ("excel", "excel"), ("kml", "kml")):
        for entity in ("Sample", "Event"):
            response = client.get(f"/rest/records/{entity}/{format}?q=*", headers=headers)
            if response.status_code == 200:
                text = text_of(client.get(response.json()["url"])).lower()
                if any(marker in text for marker in markers):
                    seen.add(name)
    return sorted(seen)


def text_of(response):
    """That of a zip file or a workbook is the text of all its members."""
    if not response.content.startswith(b"PK"):
        return response.text
    with zipfile.ZipFile(io.BytesIO(response.content)) as zipped:
        return "".join(zipped.read(name).decode(errors="replace") for name in zipped.namelist())


def _shows(marker, path, response):
    if marker in path.lower():
        return response.status_code in (200, 302, 410)
    return marker in f"{text_of(response)} {response.headers}".lower()
