"""The counts that a hub keeps, and the same by a scan of its store."""

from contextlib import closing

import pyoxigraph as ox

from stook.model.namespaces import RDF
from stook.storage.data_folder import DataFolder


def kept_and_scanned(data):
    with closing(DataFolder(data)) as folder, folder.snapshot() as (_, generation):
        scanned = {}
        for _, predicate, value, graph in ox.Store.read_only(str(generation.graph)):
            own = scanned.setdefault(graph.value, {"properties": {}, "classes": {}})
            own["properties"][predicate.value] = own["properties"].get(predicate.value, 0) + 1
            if predicate.value == RDF + "type":
                own["classes"][value.value] = own["classes"].get(value.value, 0) + 1
        return generation.counts, scanned
