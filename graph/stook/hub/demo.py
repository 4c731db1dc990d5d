"""Fills a hub with the invented examples."""

from collections.abc import Iterator

import yaml

from stook.hub.api import Hub
from stook.model import bundled
from stook.pipeline.report import Report


def ingest_examples(hub: Hub) -> Iterator[tuple[str, Report]]:
    for entry in yaml.safe_load((bundled.EXAMPLES / "demo.yml").read_text("utf-8"))["sources"]:
        files = [bundled.EXAMPLES / name for name in entry.pop("files")]
        if "expedition" in entry:
            hub.geome.set_project(entry["project"], title="Stook examples")
            yield entry["title"], hub.geome.ingest(files, **entry)
            continue
        about = {"provider": "Stook examples", "licence": "https://creativecommons.org/publicdomain/zero/1.0/"}
        yield entry["title"], hub.ingest(files, **about | entry)
