"""What profiles derive from scientific names."""

from collections.abc import Sequence

from stook.model.findings import quoted
from stook.model.values import FieldValue
from stook.profile.normalise.outcomes import Derived, Repaired
from stook.profile.normalise.taxa.names import Reading, Taxon, read_name, slug
from stook.profile.normalise.taxa.parts import abbreviates_a_genus, genus_of, read_parts, whole_name
from stook.profile.normalise.values import texts

Taxa = dict[str, FieldValue] | Derived | None
"""The slugs of the taxa that a record names (`named`), and those taxa with their ancestors (`all`)."""

_Remarks = list[tuple[str, Repaired]]
_ANY_GENUS = "Aus"


def taxa(*fields: FieldValue) -> Taxa:
    """The taxa that whole names stand for."""
    readings = [(given, read_name(name)) for given in texts(*fields) for name in _names_in(given)]
    remarks = [(given, reading.remark) for given, reading in readings if reading.remark is not None]
    return _described([reading for _, reading in readings], remarks)


def parts_taxa(genus: FieldValue, species: FieldValue = None, below: FieldValue = None) -> Taxa:
    """The taxon of a plant whose genus, species and lower rank are given apart, in any case."""
    return _from_parts(_first(genus), _first(species), " ".join(texts(below)), of_plant=True)


def sample_taxa(
    name: FieldValue, genus: FieldValue, epithet: FieldValue, below: FieldValue, species: FieldValue
) -> Taxa:
    """The taxon from its parts where they reach the species, and else from the whole name."""
    if genus and (epithet or species):
        return _from_parts(_first(genus), _first(epithet or species), " ".join(texts(below)), of_plant=False)
    return taxa(name) or parts_taxa(genus)


def scientific_name(genus: FieldValue, species: FieldValue = None, *rest: FieldValue) -> str | None:
    """A whole name from its parts, as they were written. A species that is a whole name takes the genus's place."""
    whole = whole_name(_first(species), _first(genus))
    start = [whole, *texts(species)[1:]] if whole else [*texts(genus)[:1], *texts(species)]
    return " ".join([*start, *texts(*rest)]) or None


def epithet(genus: FieldValue, species: FieldValue) -> str | None:
    """The specific epithet alone, without a genus, a hybrid sign or authors. "sp." has none."""
    reading = read_parts(_first(genus) or _ANY_GENUS, _first(species), "", of_plant=False)
    return next((taxon.name.rpartition(" ")[2] for taxon in reading.lineage if taxon.rank == "species"), None)


def _names_in(text: str) -> list[str]:
    """A comma or semicolon parts names only if each part is a species. Authors and years have commas too."""
    parts = text.replace(";", ",").split(",")
    are_species = len(parts) > 1 and all(
        any(taxon.rank == "species" for taxon in read_name(part).lineage) for part in parts
    )
    return parts if are_species else [text]


def _first(field: FieldValue) -> str:
    return next(iter(texts(field)), "")


def _from_parts(genus: str, species: str, below: str, of_plant: bool) -> Taxa:
    reading = read_parts(genus, species, below, of_plant)
    remarks: _Remarks = []
    if reading.remark is not None:
        is_about_genus = len(reading.lineage) == 1
        remarks.append((genus if is_about_genus else below or species, reading.remark))
    if reason := _mismatch(genus, species, reading):
        remarks.append((genus, Repaired("", reason, "name-mismatch")))
    return _described([reading], remarks)


def _mismatch(genus: str, species: str, reading: Reading) -> str | None:
    """What to say of the genus, if the species is a name in another."""
    if not genus or not reading.lineage or reading.lineage[0].rank != "genus":
        return None
    if not whole_name(species, genus):
        is_another = abbreviates_a_genus(species)
        return "is not the genus that the species abbreviates; only the genus was linked" if is_another else None
    taken = reading.lineage[0].name
    if taken == genus_of(genus):
        return None
    return f"disagrees with the species, whose genus is {quoted(taken)}; the taxon was taken from the species"


def _described(readings: Sequence[Reading], remarks: _Remarks) -> Taxa:
    described: dict[str, dict[str, str]] = {}
    named: dict[str, None] = {}
    for reading in readings:
        parent = None
        for taxon in reading.lineage:
            about = described.setdefault(taxon.name, {"slug": slug(taxon.name), "name": taxon.name})
            if taxon.rank:
                about["rank"] = taxon.rank
            if parent:
                about["parent"] = parent
            if taxon == reading.signed:
                about["signed"] = _with_sign(taxon)
            parent = about["slug"]
        if parent:
            named[parent] = None
    value = {"named": list(named), "all": list(described.values())} if named else None
    return Derived(value, remarks) if remarks else value


def _with_sign(taxon: Taxon) -> str:
    return f"x {taxon.name}" if taxon.rank == "genus" else taxon.name.replace(" ", " x ")
