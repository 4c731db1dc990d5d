"""A small list of taxa in each format, and records that use it. The identifiers are mostly invented."""

import json

# Identifier, parent, rank, name.
TAXA = [
    line.split("|")
    for line in [
        "1|1|no rank|root",
        "2759|1|superkingdom|Eukaryota",
        "33090|2759|kingdom|Viridiplantae",
        "3193|33090|clade|Embryophyta",
        "4479|3193|family|Poaceae",
        "4564|4479|genus|Triticum",
        "4565|4564|species|Triticum aestivum",
        "4496|4479|genus|Avena",
        "4498|4496|species|Avena sativa",
        "4037|3193|family|Apiaceae",
        "4038|4037|genus|Daucus",
        "4039|4038|species|Daucus carota",
        "4070|3193|family|Solanaceae",
        "4107|4070|genus|Solanum",
        "4081|4107|species|Solanum lycopersicum",
        "3487|3193|family|Moraceae",
        "3497|3487|genus|Morus",
        "3498|3497|species|Morus alba",
        "33208|2759|kingdom|Metazoa",
        "30446|33208|family|Sulidae",
        "37577|30446|genus|Morus",
        "37578|37577|species|Morus bassanus",
        "7215|33208|genus|Drosophila",
        "32281|7215|subgenus|Drosophila",
        "7244|32281|species|Drosophila virilis",
    ]
]
SYNONYMS = [("4081", "Lycopersicon esculentum"), ("37578", "Sula bassana"), ("4565", "Triticum vulgare")]
COMMON_NAMES = [("4565", "bread wheat", "eng"), ("4565", "blé tendre", "fra")]


def write_table(path, header, rows):
    path.parent.mkdir(exist_ok=True)
    path.write_text("".join("\t".join(row) + "\n" for row in [header.split(), *rows]), "utf-8")
    return path


def write_taxdump(folder, taxa=TAXA):
    names = [(number, name, "", "scientific name") for number, _, _, name in taxa]
    names += [(number, name, "", "synonym") for number, name in SYNONYMS if any(row[0] == number for row in taxa)]
    names += [("4565", "bread wheat", "", "genbank common name"), ("4565", "Triticum sp. X", "", "includes")]
    folder.mkdir()
    for file, rows in (("nodes.dmp", [row[:3] for row in taxa]), ("names.dmp", names)):
        (folder / file).write_text("".join("\t|\t".join(row) + "\t|\n" for row in rows))
    return folder


def write_coldp(folder):
    names = [(f"n{number}", name, rank) for number, _, rank, name in TAXA]
    write_table(folder / "name.tsv", "ID scientificName rank", names + [(name, name, "") for _, name in SYNONYMS])
    write_table(folder / "taxon.tsv", "ID parentID nameID", [(row[0], row[1], f"n{row[0]}") for row in TAXA])
    write_table(folder / "synonym.tsv", "taxonID nameID", SYNONYMS)
    write_table(folder / "vernacular-name.tsv", "taxonID name language", COMMON_NAMES)
    return folder


def write_name_usages(folder):
    rows = [(*row, "accepted") for row in TAXA] + [(name, taxon, "", name, "synonym") for taxon, name in SYNONYMS]
    rows.append(("x", "4498", "species", "Triticum vulgare", "misapplied"))
    write_table(folder / "NameUsage.tsv", "col:ID col:parentID col:rank col:scientificName col:status", rows)
    write_table(folder / "VernacularName.tsv", "col:taxonID col:name col:language", COMMON_NAMES)
    (folder / "metadata.yaml").write_text("title: Catalogue of Life\n")
    return folder


def write_checklist(folder):
    rows = [(number, parent, rank, f"{name} (L.) Hook. f., 1900", "") for number, parent, rank, name in TAXA]
    rows += [(name, "", "species", f"{name} Mill.", taxon) for taxon, name in SYNONYMS]
    write_table(folder / "core.txt", "a b c d e", rows)
    write_table(folder / "common.txt", "a b c", COMMON_NAMES)

    def described(tag, row_type, file, identifier, terms):
        fields = "".join(
            f'<field index="{index}" term="http://rs.tdwg.org/dwc/terms/{term}"/>'
            for index, term in enumerate(terms.split(), 1)
        )
        return (
            f'<{tag} rowType="http://rs.tdwg.org/dwc/terms/{row_type}" fieldsTerminatedBy="\\t" fieldsEnclosedBy=""'
            f' ignoreHeaderLines="1"><files><location>{file}</location></files>'
            f'<{identifier} index="0"/>{fields}</{tag}>'
        )

    core = described(
        "core", "Taxon", "core.txt", "id", "parentNameUsageID taxonRank scientificName acceptedNameUsageID"
    )
    common = described("extension", "VernacularName", "common.txt", "coreid", "vernacularName language")
    (folder / "meta.xml").write_text(f'<archive xmlns="http://rs.tdwg.org/dwc/text/">{core}{common}</archive>')
    (folder / "eml.xml").write_text("<eml><dataset><title>GBIF Backbone Taxonomy</title></dataset></eml>")
    return folder


def write_resources(path, *taxa):
    """RARe records, each from a taxon and its domain."""
    fixed = {"pillarName": "Pilier Plante", "databaseSource": "Florilege", "portalURL": "https://example.org/"}
    fixed |= {"description": "Invented."}
    records = [
        fixed
        | {"identifier": key, "name": key, "dataURL": f"https://example.org/{key}", "taxon": taxon, "domain": domain}
        for number, (taxon, domain) in enumerate(taxa)
        for key in [f"{path.stem}{number}"]
    ]
    path.write_text("[\n" + ",\n".join(map(json.dumps, records)) + "\n]")
    return path


def values(hub, taxon, path):
    rows = hub.select(f"SELECT ?value {{ <{hub.base_url}taxa/{taxon}> {path} ?value }}")
    return sorted(row["value"] for row in rows)


def within(hub, taxon):
    return values(hub, taxon, "stook:within/schema:name")


def shared_graph(hub):
    return sorted(line for line in b"".join(hub.export()).decode().split("\n") if line.endswith("graphs/shared> ."))
