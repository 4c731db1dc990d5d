"""After any changes in any order, the links are those that a model gives, and the graph is that of a new hub."""

import tempfile
from itertools import permutations
from pathlib import Path

import pytest
from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule

import stook
from support.counts import kept_and_scanned
from support.samples import BASE, json_file, tsv_file

ORCID = {"id": {"scheme": "orcid", "value": "0000-0002-1825-0097"}}
ACCESSIONS = st.fixed_dictionaries(
    {
        "INSTCODE": st.sampled_from(["FRA999", "NLD999"]),
        "ACCENUMB": st.sampled_from("12"),
        "GENUS": st.just("Avena"),
        "SPECIES": st.sampled_from(["", "sativa", "fatua"]),
        "PUID": st.sampled_from(["", "", "10.5555/a", "doi:10.5555/A"]),
        "ORIGCTY": st.sampled_from(["PER", "FRA"]),
    }
)
WORKS = st.fixed_dictionaries(
    {
        "id": st.sampled_from("12"),
        "maintitle": st.sampled_from(["Oats of the high valleys", "Rye"]),
        "author": st.sampled_from(
            [[{"fullname": name, "pid": ORCID}] for name in ("Roe, A.", "Roe, Ann", "Roe, Andrew")]
        ),
        "publicationdate": st.just("2020"),
        "pid": st.sampled_from([[], [{"value": "10.1000/x"}], [{"value": "10.1000/y"}]]),
    }
)
TABLES = st.lists(ACCESSIONS, min_size=1, max_size=3, unique_by=lambda row: (row["INSTCODE"], row["ACCENUMB"]))
DUMPS = st.lists(WORKS, min_size=1, max_size=2, unique_by=lambda work: work["id"])


def graph(hub):
    """Without the graphs that tell when and how things came."""
    rows = hub.select("SELECT * { GRAPH ?g { ?s ?p ?o } }")
    kept = (f"{BASE}sources/", f"{BASE}graphs/shared")
    return sorted((row["g"], row["s"], row["p"], row["o"]) for row in rows if row["g"].startswith(kept))


def is_same_material(one, other):
    same_holding = (one["INSTCODE"], one["ACCENUMB"]) == (other["INSTCODE"], other["ACCENUMB"])
    return same_holding or bool(one["PUID"] and other["PUID"])


class LinkedHub(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.scratch = tempfile.TemporaryDirectory()
        self.folder = Path(self.scratch.name)
        self.hub = stook.Hub(self.folder / "hub")
        self.held, self.before = {}, {}

    def hand_in(self, hub, source, records):
        profile, write = ("mcpd", tsv_file) if source in "abc" else ("openaire", json_file)
        report = hub.ingest(write(self.folder, records), profile=profile, source=source)
        assert report.counts.accepted == len(records)
        return report

    def change(self, source, records):
        counts = self.hand_in(self.hub, source, records).counts
        if counts.added or counts.changed or counts.removed:
            self.before[source] = self.held.get(source)
        self.held[source] = records

    @initialize(table=TABLES, works=DUMPS)
    def start(self, table, works):
        self.change("b", table)
        self.change("y", works)

    @rule(source=st.sampled_from("abc"), table=TABLES)
    def submit_accessions(self, source, table):
        self.change(source, table)

    @rule(source=st.sampled_from("xyz"), works=DUMPS)
    def submit_works(self, source, works):
        self.change(source, works)

    @precondition(lambda self: self.held)
    @rule(data=st.data())
    def remove(self, data):
        source = data.draw(st.sampled_from(sorted(self.held)))
        self.hub.remove_source(source)
        self.before[source] = self.held.pop(source)

    @precondition(lambda self: any(self.before.values()))
    @rule(data=st.data())
    def undo(self, data):
        source = data.draw(st.sampled_from(sorted(name for name, records in self.before.items() if records)))
        assert self.hub.rollback(source).status == "published"
        self.held[source] = self.before.pop(source)

    @invariant()
    def the_links_are_the_models(self):
        rows = [(source, row) for source, table in self.held.items() if source in "abc" for row in table]
        expected = [
            tuple(f"{BASE}documents/{source}/{row['INSTCODE']}:{row['ACCENUMB']}:Avena" for source, row in (one, other))
            for one, other in permutations(rows, 2)
            if one[0] != other[0] and is_same_material(one[1], other[1])
        ]
        found = self.hub.select("SELECT * { ?a stook:sameMaterialAs ?b }")
        assert sorted((row["a"], row["b"]) for row in found) == sorted(expected)

    def teardown(self):
        with self.scratch, self.hub, stook.Hub(self.folder / "new") as new:
            for source in sorted(self.held, reverse=True):
                self.hand_in(new, source, self.held[source])
            assert graph(self.hub) == graph(new)
            kept, scanned = kept_and_scanned(self.folder / "hub")
            assert (kept, self.hub.check()) == (scanned, [])
            self.hub.rebuild()
            assert graph(self.hub) == graph(new)


TestAnyOrder = pytest.mark.slow(LinkedHub.TestCase)
TestAnyOrder.settings = settings(max_examples=5, stateful_step_count=12, phases=[Phase.generate])
