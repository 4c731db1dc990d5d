"""The share of right hits among the first ten of each search in `searches.yml`.

    python -m benchmarks.relevance HUB [CORPUS]

With the folder of the corpus, its files are first ingested into the hub.
"""

import re
import sys
from pathlib import Path

import yaml

import stook

_FIRST = 10
_LABELLED = yaml.safe_load(Path(__file__).with_name("searches.yml").read_text("utf-8"))
_SHORTHANDS = {
    "TAXON": '{ ?r schema:taxonomicRange/schema:name ?taxon FILTER(strstarts(?taxon, "%s")) }',
    "FROM": '{ ?r schema:countryOfOrigin/schema:name "%s" }',
    "ABOUT": '{ ?r schema:name|schema:headline|schema:keywords|schema:abstract ?text FILTER(regex(?text, "%s", "i")) }',
}


def right_records(hub: stook.Hub, rule: str) -> set[str]:
    pattern = re.sub(r"(TAXON|FROM|ABOUT)\(([^)]*)\)", lambda match: _SHORTHANDS[match[1]] % match[2], rule)
    return {row["r"] for row in hub.select(f"SELECT DISTINCT ?r {{ {pattern} }}") if "/documents/" in row["r"]}


def measure(hub: stook.Hub) -> float:
    """Where fewer than ten records are right, as many places count. An empty place counts as a wrong hit."""
    shares = []
    for search in _LABELLED["searches"]:
        right = right_records(hub, search["right"])
        places = min(_FIRST, len(right))
        results = hub.search(search.get("text", ""), filters=search.get("filters"), size=places)
        found = sum(not right.isdisjoint([hit.id, *hit.duplicates]) for hit in results.hits)
        shares.append(found / places)
        asked = search.get("text") or search["filters"]
        print(f"{found:2} of {places:2}  {asked}: {results.total:,} hits, {len(right):,} right records")
    return sum(shares) / len(shares)


def main(data: str, corpus: str | None = None) -> None:
    with stook.Hub(data) as hub:
        if corpus:
            for source, (profile, files) in _LABELLED["sources"].items():
                hub.ingest(sorted(Path(corpus).glob(files)), profile=profile, source=source)
        print(f"{measure(hub):.0%} of the first ten hits are right.")


if __name__ == "__main__":
    main(*sys.argv[1:])
