"""The addresses of a SPARQL 1.1 store elsewhere."""

import json
from dataclasses import asdict, dataclass
from urllib.parse import urlsplit

from stook.model.errors import UsageError
from stook.model.settings import Settings


@dataclass(frozen=True)
class Endpoints:
    query: str
    update: str
    graphs: str
    """For the Graph Store Protocol; without it, triples are added by updates."""

    @classmethod
    def around(cls, url: str, settings: Settings) -> "Endpoints":
        """The usual addresses beside a store's URL, unless the settings give others."""
        # Imported late, so that only a hub with an external store loads the web client.
        import httpx

        try:
            parts = urlsplit(url)
            if parts.scheme not in ("http", "https") or not parts.hostname or parts.username or not httpx.URL(url):
                raise ValueError
        except (ValueError, httpx.InvalidURL):
            raise UsageError("a store's URL starts with http or https; its account goes in STOOK_STORE_USER") from None
        root, _, last = url.rpartition("/") if parts.path else (url, "", "")
        # Oxigraph serves its one dataset at the root, and Fuseki each of its own under a name.
        graph_store = "data" if urlsplit(root).path else "store"
        usual = {
            "sparql-auth": (f"{root}/sparql", url, f"{root}/sparql-graph-crud-auth"),
            "query": (url, f"{root}/update", f"{root}/{graph_store}"),
        }
        query, update, graphs = usual.get(last, (url, url, "")) if last else (f"{root}/query", *usual["query"][1:])
        return cls(query, settings.store_update_url or update, settings.store_graph_url or graphs)

    @property
    def graph_stores(self) -> list[str]:
        """The addresses to try in turn. A path does not prove which server this is, as a proxy may change it."""
        root = self.query.removesuffix("/query")
        usual = [f"{root}/data", f"{root}/store"]
        return list(dict.fromkeys([self.graphs, *usual])) if self.graphs in usual else [self.graphs]

    def as_json(self) -> str:
        return json.dumps(asdict(self))
