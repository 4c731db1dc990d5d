"""A FASTQ record's `bioSample` cell as the object that GEOME's clients expect."""

import re

import pydantic
from pydantic.alias_generators import to_camel

from stook.model.values import JsonObject


class _Object(pydantic.BaseModel):
    model_config = pydantic.ConfigDict(alias_generator=to_camel, extra="forbid", coerce_numbers_to_str=True)


class _Experiment(_Object):
    study_accession: str | None = None
    experiment_accession: str | None = None
    bio_sample_accession: str | None = None
    run_accessions: list[str] = pydantic.Field(default_factory=list)


class _BioSample(_Object):
    id: str | None = None
    accession: str | None = None
    bio_project_id: str | None = None
    bio_project_accession: str | None = None
    experiment: _Experiment | None = None


# A letter in each accession names the archive that gave it: NCBI, ENA or DDBJ.
_ACCESSION = re.compile(r"(?P<project>PRJ[NED][A-Z]\d+)|[SED]R(?:(?P<study>P\d+)|(?P<experiment>X\d+)|(?P<run>R\d+))")


def as_object(cell: str) -> JsonObject:
    """The cell holds GEOME's object as JSON, or a list of accessions. Any other words are the sample's `accession`."""
    try:
        sample = _BioSample.model_validate_json(cell)
    except pydantic.ValidationError:
        sample = _BioSample.model_validate(_from_accessions(cell))
    return sample.model_dump(by_alias=True)


def _from_accessions(cell: str) -> JsonObject:
    words: dict[str | None, list[str]] = {}
    for word in re.findall(r"[^\s,;|]+", cell):
        match = _ACCESSION.fullmatch(word)
        words.setdefault(match.lastgroup if match else "sample", []).append(word)
    text = {kind: " ".join(found) for kind, found in words.items()}
    return {
        "accession": cell if list(words) == ["sample"] else text.get("sample"),
        "bioProjectAccession": text.get("project"),
        "experiment": {
            "studyAccession": text.get("study"),
            "experimentAccession": text.get("experiment"),
            "runAccessions": words.get("run", []),
        },
    }
