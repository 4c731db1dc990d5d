"""A BrAPI server over lists of entities, which can be told to misbehave."""

import json
from dataclasses import dataclass, field
from urllib.parse import unquote

PATHS = {"studies": "study", "germplasm": "germplasm", "locations": "location", "trials": "trial"}
UNDER_A_STUDY = {
    "germplasm": "germplasm",
    "observationvariables": "observationVariable",
    "observationunits": "observationUnit",
}


def linked_entities():
    """Invented records, each of which needs more than one call to be whole."""
    studies = [{"studyDbId": f"s{n}", "details": {"studyName": f"Study {n}"}, "locationDbId": "l0"} for n in range(2)]
    variable = {"observationVariableDbId": "v", "trait": {"traitName": "Height"}, "studyDbIds": ["s0"]}
    return {
        "study": studies,
        "germplasm": [
            {"germplasmDbId": f"g{n}", "germplasmName": f"Line {n}", "genus": "Zea", "studyDbIds": [f"s{n % 2}"]}
            for n in range(5)
        ],
        "location": [{"locationDbId": f"l{n}", "locationName": f"Field {n}"} for n in range(3)],
        "observationVariable": [variable | {"ontologyReference": {"ontologyDbId": "o"}}],
        "ontology": [{"ontologyDbId": "o", "ontologyName": "Maize"}],
    }


@dataclass
class Brapi:
    entities: dict
    version: int = 1
    page_size: int | None = None
    first_page: int = 0
    totals: object = None
    past_the_end: object = None
    ignores: tuple = ()
    fails: dict = field(default_factory=dict)

    def __call__(self, asked):
        path = asked.path.partition(f"/v{self.version}/")[2].split("/")
        query = asked.query | (json.loads(asked.body) if asked.body else {})
        if "/".join(path) in self.fails:
            return self.fails["/".join(path)]
        if path == ["calls" if self.version == 1 else "serverinfo"]:
            return self.calls(query)
        if path[0] == "studies" and len(path) == 2:
            study = next(each for each in self.entities["study"] if str(each["studyDbId"]) == unquote(path[1]))
            return {"result": study | study.get("details", {})}
        if path[0] == "studies" and len(path) == 3:
            return self.page(self.of_study(UNDER_A_STUDY[path[2]], unquote(path[1])), query)
        kind = (PATHS | {"variables": "observationVariable", "ontologies": "ontology"}).get(
            path[0].removesuffix("-search")
        )
        if kind not in self.entities:
            return 404, ""
        found = self.of_study(kind, query["studyDbId"]) if "studyDbId" in query else self.entities[kind]
        return self.page(found, query)

    def calls(self, query):
        names = [*PATHS, "ontologies", "studies/{studyDbId}"]
        if self.version == 2:
            return {"result": {"calls": [{"service": name, "methods": ["GET"]} for name in [*names, "variables"]]}}
        names += [f"studies/{{studyDbId}}/{name}" for name in UNDER_A_STUDY]
        return self.page([{"call": name, "methods": ["GET"]} for name in names], query)

    def of_study(self, kind, study):
        everything = self.entities.get(kind, [])
        return everything if "study" in self.ignores else [each for each in everything if study in each["studyDbIds"]]

    def page(self, found, query):
        size = self.page_size or int(query.get("pageSize", 10))
        number = 0 if "page" in self.ignores else max(int(query.get("page", 0)) - self.first_page, 0)
        # Links are left for the harvester to find by the calls under each study.
        links = ("studyDbIds", "germplasmDbIds", "observationVariableDbIds", "details")
        data = [{key: each[key] for key in each if key not in links} for each in found[number * size :][:size]]
        if not data and number and self.past_the_end:
            return self.past_the_end
        total = self.totals(len(found), number) if self.totals else len(found)
        pagination = {"totalCount": total, "totalPages": -(-total // size), "pageSize": size, "currentPage": number}
        return {"metadata": {"pagination": pagination}, "result": {"data": data}}
