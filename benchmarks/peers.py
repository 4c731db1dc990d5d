"""Morph-KGC, pySHACL and a bulk load, each in an environment of its own.

Morph-KGC has none of Stook's normalisers, so it is handed a table of values that are already normalised, with a column
for each term to make. That work is not counted against it.
"""

import csv
import json
import subprocess
import venv
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import pyoxigraph as ox

from benchmarks.generate import rare_rows, write_tsv
from benchmarks.running import STOOK, Comparison, Sizes, timed
from stook.model import terms
from stook.model.limits import Limits
from stook.pipeline.judge.record import RecordUnderCheck
from stook.profile import load_profile
from stook.read import Input, Record, read

_NOT_FROM_SHAPES = ("repaired", "implausible-place")
_FOCUS_NODES = """
import sys, pyshacl, rdflib
report = pyshacl.validate(sys.argv[1], shacl_graph=sys.argv[2], data_graph_format="nt")[1]
print(*set(report.objects(None, rdflib.SH.focusNode)), sep="\\n")
"""


def installed(package: str) -> Path:
    """The `bin` folder of an environment that has the package."""
    folder = Path(__file__).with_name(".peers") / package
    if not (folder / "installed").exists():
        venv.create(folder, with_pip=True, clear=True)
        subprocess.run([folder / "bin/pip", "install", "--quiet", "--disable-pip-version-check", package], check=True)
        (folder / "installed").touch()
    return folder / "bin"


def against_peers(sizes: Sizes) -> Iterator[Comparison]:
    work, log = sizes.work, sizes.work / "log"
    table = write_tsv(work / "fifth.tsv", rare_rows(sizes.records // 5))
    lifted, keys = _prepare(table, work)
    morph = timed(installed("morph-kgc") / "python", "-m", "morph_kgc", work / "morph.ini", output=log)
    made = set(ox.parse(path=work / "morph.nt"))
    assert made == set(ox.parse(lifted, ox.RdfFormat.N_TRIPLES)), "Morph-KGC made other triples"
    shacl = timed(
        installed("pyshacl") / "python",
        "-c",
        _FOCUS_NODES,
        work / "morph.nt",
        work / "shapes.ttl",
        output=work / "focus",
    )
    load = sizes.bulk_load(work / "morph.nt")
    check = timed(
        *STOOK, "validate", table, "--profile=rare", "--json", f"--data={work / 'none'}", output=work / "report"
    )
    faulty = {keys[node.partition("#")[0]] for node in shacl.output.read_text().split()}
    own = {each["record"] for each in check.report["findings"] if each["code"] not in _NOT_FROM_SHAPES}
    assert faulty == own, f"pySHACL and Stook differ on {sorted(faulty ^ own)[:10]}"
    print(f"Morph-KGC {morph.seconds:.1f} s, pySHACL {shacl.seconds:.1f} s, bulk_load {load.seconds:.1f} s")
    together = morph.seconds + shacl.seconds + load.seconds
    yield Comparison(
        "Morph-KGC, pySHACL and bulk_load / first ingest, of a fifth", together, sizes.ingest(table, "fifth").seconds
    )
    yield Comparison("pySHACL / stook validate, of a fifth", shacl.seconds, check.seconds)


def _prepare(table: Path, work: Path) -> tuple[str, dict[str, str]]:
    """Writes the peers' inputs. Returns the triples that Stook lifts, and each record's key by its IRI."""
    profile, rows, blocks, keys = load_profile("rare"), {}, {}, {}
    for record in (item for item in read(Input(table, table.name), profile.layout) if isinstance(item, Record)):
        case = RecordUnderCheck(record, profile, "bench", Limits(), {})
        keys[case.scope["_record"]] = case.key
        blocks |= dict.fromkeys(terms.lines("".join(case.lift())))
    columns, seen = {}, Counter()
    for subject, predicate, value in terms.split("".join(blocks)):
        term = terms.parse_term(value)
        kind = subject, predicate, term.is_literal, term.datatype
        seen[kind] += 1
        rows.setdefault(subject, {"node": subject[1:-1]})[
            columns.setdefault((*kind[1:], seen[kind]), f"c{len(columns)}")
        ] = term.text
    with (work / "normalised.csv").open("w", newline="") as file:
        writer = csv.DictWriter(file, ["node", *columns.values()])
        writer.writeheader()
        writer.writerows(rows.values())
    pairs = [
        [predicate[1:-1], f"$({name})" + "~iri" * (not is_literal), *filter(None, [datatype])]
        for (predicate, is_literal, datatype, _), name in columns.items()
    ]
    mapping = {"sources": [[f"{work / 'normalised.csv'}~csv"]], "s": "$(node)", "po": pairs}
    (work / "mapping.yml").write_text(json.dumps({"mappings": {"all": mapping}}))
    settings = f"[CONFIGURATION]\noutput_file={work / 'morph.nt'}\nlogging_level=ERROR\n"
    (work / "morph.ini").write_text(f"{settings}[Source]\nmappings={work / 'mapping.yml'}\n")
    (work / "shapes.ttl").write_text(profile.shapes.triples)
    return "".join(blocks), keys
