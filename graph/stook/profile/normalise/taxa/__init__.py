"""Scientific names to shared taxa, so that `Zea mays L.` and `ZEA MAYS` meet in one node. See docs/taxa.md."""

from stook.profile.normalise.outcomes import Deriver
from stook.profile.normalise.taxa.derivers import epithet, parts_taxa, sample_taxa, scientific_name, taxa
from stook.profile.normalise.taxa.identifiers import taxon_ids
from stook.profile.normalise.taxa.names import lineage

__all__ = ["DERIVERS", "epithet", "lineage", "parts_taxa", "sample_taxa", "scientific_name", "taxa"]

DERIVERS: dict[str, Deriver] = {
    "epithet": epithet,
    "parts_taxa": parts_taxa,
    "sample_taxa": sample_taxa,
    "scientific_name": scientific_name,
    "taxa": taxa,
    "taxon_ids": taxon_ids,
}
