"""`stook shacl` against an export and pySHACL, by the CPU time of their processes: python -m benchmarks.shacl"""

import argparse
import resource
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

import pyoxigraph as ox

from benchmarks.generate import rare_rows, write_tsv
from benchmarks.running import STOOK, Comparison

_SH = "http://www.w3.org/ns/shacl#"
_SHAPES = """
@prefix sh: <http://www.w3.org/ns/shacl#> .
@prefix schema: <http://schema.org/> .
@prefix stook: <https://w3id.org/stook/terms/> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
[] sh:targetClass stook:GeneticResource ;
  sh:property [ sh:path schema:name ; sh:minCount 1 ; sh:maxCount 1 ; sh:datatype xsd:string ] ,
    [ sh:path schema:description ; sh:minLength 20 ] ,
    [ sh:path schema:identifier ; sh:pattern "[^7]$" ; sh:severity sh:Warning ] ,
    [ sh:path schema:taxonomicRange ; sh:class schema:Taxon ] .
[] sh:targetSubjectsOf schema:latitude ; sh:property [ sh:path schema:latitude ; sh:maxInclusive 60 ] .
"""
_PYSHACL = """
import sys, pyshacl
print(pyshacl.validate(sys.argv[1], shacl_graph=sys.argv[2], data_graph_format="nt")[1].serialize(format="turtle"))
"""


def cpu_seconds(*command: object, output: Path) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    with output.open("wb") as file:
        status = subprocess.run(list(map(str, command)), stdout=file, check=False).returncode
    if status not in (0, 1):
        sys.exit(f"{command} failed")
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def results(report: Path) -> Counter[tuple[str, ...]]:
    store = ox.Store()
    store.load(path=report, format=ox.RdfFormat.TURTLE)
    rows = store.query(
        "SELECT ?focus ?path ?component ?value { ?result sh:focusNode ?focus ; sh:resultPath ?path ;"
        " sh:sourceConstraintComponent ?component OPTIONAL { ?result sh:value ?value } }",
        prefixes={"sh": _SH},
    )
    assert isinstance(rows, ox.QuerySolutions)
    return Counter(tuple(map(str, row)) for row in rows)


def compare(work: Path, records: int) -> Comparison:
    data, shapes, export = f"--data={work / 'hub'}", work / "shapes.ttl", work / "export.nt"
    shapes.write_text(_SHAPES)
    table = write_tsv(work / "rare.tsv", rare_rows(records))
    cpu_seconds(*STOOK, "ingest", table, "--profile=rare", "--source=bench", data, output=work / "log")
    own = cpu_seconds(*STOOK, "shacl", shapes, "--format=turtle", data, output=work / "own.ttl")
    other = cpu_seconds(*STOOK, "export", "--format=ntriples", data, output=export)
    other += cpu_seconds(sys.executable, "-c", _PYSHACL, export, shapes, output=work / "other.ttl")
    found = results(work / "own.ttl")
    assert found == results(work / "other.ttl"), "pySHACL has other results"
    return Comparison("An export and pySHACL / stook shacl", other, own, remark=f"{found.total():,} results")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.shacl")
    parser.add_argument("--records", type=int, default=20_000)
    with tempfile.TemporaryDirectory(prefix="stook-benchmarks-") as scratch:
        print(compare(Path(scratch), parser.parse_args().records))


if __name__ == "__main__":
    main()
