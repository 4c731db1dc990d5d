"""Loads a code list, such as FAO's institutes. `mappings/lookups/` says how each list's file is laid out."""

import re
from dataclasses import replace
from pathlib import Path
from urllib.parse import quote

from stook.model import bundled, terms, yaml_lines
from stook.model.addresses import HUB, SHARED_GRAPH
from stook.model.errors import FatalError, UsageError
from stook.model.findings import Finding, Level, quoted
from stook.model.limits import Limits
from stook.model.values import JsonObject
from stook.pipeline.publish import publishing
from stook.pipeline.report import Counts, FindingLog, Report
from stook.pipeline.submit.submission import File, inputs
from stook.pipeline.submit.taxon_lists import TAXA, load_taxa
from stook.profile.normalise.text import tidied
from stook.read import Input, Layout, Record, read
from stook.read.records import folded
from stook.storage.data_folder import DataFolder
from stook.storage.ledger import lookups, statements


def known_lists() -> list[str]:
    return sorted([TAXA, *(path.stem for path in (bundled.MAPPINGS / "lookups").glob("*.yml"))])


def load_lookup(folder: DataFolder, name: str, file: File, limits: Limits, encoding: str | None) -> Report:
    """The file replaces the list. Records already published are judged by it when they are next submitted."""
    if name not in known_lists():
        raise UsageError(f"there is no list {name!r}; choose from {', '.join(known_lists())}")
    if name != TAXA:
        return _load_codes(folder, name, inputs(file, limits, encoding)[0])
    path = Path(file)
    # The files of a folder are checked as any file that is named would be, and with them the encoding.
    first = next((each for each in path.rglob("*") if each.is_file()), None) if path.is_dir() else path
    if first is None:
        raise UsageError(f"{path} holds no file")
    return load_taxa(folder, replace(inputs(first, limits, encoding)[0], path=path, name=path.name or str(path)))


def _load_codes(folder: DataFolder, name: str, file: Input) -> Report:
    spec = yaml_lines.load((bundled.MAPPINGS / "lookups" / f"{name}.yml").read_text("utf-8"), name)
    findings = FindingLog()
    try:
        entries, rejected = _entries(file, spec, findings)
    except FatalError as error:
        findings.append(error.finding)
        return Report("aborted", Counts(), findings, name)
    with folder.writing() as ledger, publishing(folder, ledger):
        before = lookups.codes(ledger, name)
        after = {code: entry.get("replacement", code) for code, entry in entries.items()}
        after = {code: "" if replacement == code else replacement for code, replacement in after.items()}
        lookups.replace(ledger, name, after)
        statements.restate(ledger, f"lookup {name}", SHARED_GRAPH, _described(entries, spec))
    kept = before.keys() & after.keys()
    changed = sum(before[code] != after[code] for code in kept)
    counts = Counts(
        read=len(after) + rejected,
        accepted=len(after),
        rejected=rejected,
        added=len(after) - len(kept),
        changed=changed,
        unchanged=len(kept) - changed,
        removed=len(before) - len(kept),
    )
    return Report("published", counts, findings, profile=name, source=name)


def _entries(file: Input, spec: JsonObject, findings: FindingLog) -> tuple[dict[str, dict[str, str]], int]:
    columns = {folded(spelling): field for field, spellings in spec["columns"].items() for spelling in spellings}
    entries: dict[str, dict[str, str]] = {}
    rejected = 0
    for item in read(file, Layout(("table",), columns, required=("code",), report_unknown=False)):
        if isinstance(item, Finding):
            findings.append(item)
        if not isinstance(item, Record):
            continue
        entry = {field: text for field, value in item.values.items() if (text := tidied(value))}
        code = entry.get("code", "").upper()
        if re.search(spec["pattern"], code) and code not in entries:
            entries[code] = entry
            continue
        findings.append(_refusal(item, code, is_repeated=code in entries))
        rejected += 1
    if not entries:
        raise FatalError("no-records", "The file holds no code of this list.", file.name)
    return entries, rejected


def _refusal(row: Record, code: str, is_repeated: bool) -> Finding:
    kind, phrase = ("duplicate-key", "is repeated") if is_repeated else ("bad-format", "is not a code of this list")
    message = f"{quoted(code)} {phrase}."
    return Finding(Level.ERROR, kind, message, file=row.file, line=row.line, field=row.columns["code"], value=code)


def _described(entries: dict[str, dict[str, str]], spec: JsonObject) -> str:
    triples = []
    for code, entry in entries.items():
        subject = f"<{HUB}{spec['path']}/{quote(code, safe='')}>"
        triples.append(f"{subject} {terms.TYPE} {terms.named(spec['class'])} .\n")
        for predicate, text in (("schema:identifier", code), ("schema:name", entry.get("name"))):
            if text:
                triples.append(f"{subject} {terms.named(predicate)} {terms.literal(text)} .\n")
    return "".join(triples)
