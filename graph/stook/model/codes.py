"""The catalogue of finding codes. `python -m stook.model.codes` writes the tables of docs/reports.md from it."""

CATALOGUE = {
    "About a value": {
        "missing-value": "It is required, and absent.",
        "missing-recommended": "It is recommended, and absent.",
        "missing-in-group": "One of several is required, and all are absent.",
        "missing-dependent": "It is needed, because another is given.",
        "too-many-values": "There are more values than the field takes.",
        "not-in-vocabulary": "It is not in the profile's list.",
        "not-in-lookup": "It is not in a list that the steward has loaded.",
        "code-replaced": "The loaded list has a newer code for it.",
        "not-recognised": "It matches no concept, and is kept only as it was given.",
        "not-a-number": "It should be a number.",
        "not-a-boolean": "It should be true or false.",
        "bad-date": "It should be a date.",
        "bad-coordinate": "It should be a latitude or a longitude.",
        "bad-url": "It should be a web address.",
        "bad-identifier": "It has characters that an identifier cannot have.",
        "bad-format": "It does not have the field's form.",
        "out-of-range": "It is beyond the field's bounds.",
        "min-above-max": "A minimum is above its maximum.",
        "ambiguous-value": "It has two readings, as 03/05/2021 and 1,250 have.",
        "spreadsheet-error": "The cell holds a formula's error.",
        "missing-photo": "A photo has neither a file nor an address.",
        "bad-library": "A sequencing library is described by a term that is not in its list.",
        "bad-library-layout": "A sequencing library's layout is neither single nor paired.",
        "bad-file-names": "The FASTQ files do not fit the library's layout.",
        "constraint-failed": "It fails another SHACL constraint.",
        "repaired": "It had one obvious meaning, and was read so.",
        "decimal-comma": "Its comma was read as a decimal point.",
        "no-value": "It stands for nothing, as NA does.",
        "control-character": "A character that cannot be shown was taken out.",
        "double-escaped": "It was escaped twice, and was read as the text that it stands for.",
    },
    "About records together": {
        "duplicate-key": "An earlier record has the same key.",
        "duplicate-value": "It must be unique, and another record has it.",
        "mixed-source": "The row belongs to another source than the rows before it.",
        "wrong-source": "The file belongs to another source.",
        "unknown-parent": "It names a parent that is not there.",
        "parent-rejected": "Its parent was rejected.",
        "link-missing": "It links to a record that is not there.",
        "no-records": "Nothing is acceptable, or an upload that must be whole is not.",
        "source-would-shrink": "Over half of the source would go.",
        "lookup-not-loaded": "A list is not loaded, so only the form of its codes was checked.",
        "rolled-back": "An earlier state was put back.",
        "not-in-configuration": "A rollback would bring back what the project's configuration no longer has.",
        "profile-changed": "The source had another profile, whose records the files replace.",
        "awaiting-submission": "Some records are from an older Stook, and can be reprocessed only in part.",
        "last-good-kept": "A rejected record stays as it was last accepted.",
    },
    "About a file": {
        "unreadable-file": "It cannot be opened or unpacked.",
        "empty-file": "It has nothing in it.",
        "wrong-format": "It is in a format that the profile does not take.",
        "broken-json": "Its JSON is broken.",
        "broken-xml": "Its XML is broken.",
        "broken-rdf": "Its RDF is broken.",
        "oai-error": "It is an error message from an OAI-PMH server.",
        "bad-encoding": "Its text cannot be decoded.",
        "encoding-guessed": "It is not UTF-8, and its encoding was guessed.",
        "bad-line-ending": "Its lines do not end as the profile demands.",
        "separator-guessed": "The separator of its columns was guessed.",
        "no-header": "No row names the columns.",
        "header-assumed": "It has no header, so the profile's order of columns was taken.",
        "missing-column": "A required column is absent.",
        "repeated-field": "Two columns or keys give the same field.",
        "unknown-field": "A column or key is not the profile's, and was ignored.",
        "no-sheet": "No sheet holds records.",
        "sheet-skipped": "A sheet was not read.",
        "missing-metadata": "Something that must be said of the file was not.",
        "long-line": "A line has more cells than the header.",
        "short-line": "A line has fewer cells than the header.",
        "trailing-separator": "Lines end in a separator.",
        "stray-quote": "A quotation mark does not close.",
        "line-skipped": "A line is no record.",
        "not-a-record": "An entry is no object with fields.",
        "no-metadata": "An OAI-PMH record has a header and nothing else.",
        "comment-skipped": "JSON has a comment, which was passed over.",
        "text-before-declaration": "XML has text before its start, which was passed over.",
        "undeclared-prefix": "XML uses a prefix that it does not declare.",
        "list-continues": "It is one page of a longer list.",
        "over-limit": "It passes a limit, which is named.",
    },
    "About a harvest": {
        "harvest-failed": "Nothing was published; the message has the cause.",
        "harvest-adjusted": "The server misbehaved, and was asked in another way.",
        "filter-ignored": "The server ignores a filter that it was given.",
        "call-failed": "One call failed, so the answer is not whole.",
        "list-incomplete": "A list is not whole.",
        "deletions-unreported": "The server does not say what it has deleted.",
        "file-skipped": "A folder has entries that are no data files.",
        "nothing-new": "No file in the folder has changed.",
        "file-missing": "A folder's file did not arrive, so nothing changed.",
        "file-cut-off": "A folder's file did not arrive whole, so nothing changed.",
        "record-kept": "The harvest had a gap, so a record that would have lost values or links stays as it was.",
    },
}

MEANINGS = {code: meaning for codes in CATALOGUE.values() for code, meaning in codes.items()}


def as_markdown() -> str:
    tables = []
    for heading, codes in CATALOGUE.items():
        rows = "".join(f"| `{code}` | {meaning} |\n" for code, meaning in codes.items())
        tables.append(f"| {heading} | Meaning |\n|---|---|\n{rows}")
    return "\n".join(tables)


if __name__ == "__main__":
    print(as_markdown(), end="")
