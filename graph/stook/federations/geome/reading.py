"""An upload's files as rows, in an order in which every parent comes before its children."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from itertools import islice
from pathlib import PurePath
from typing import NamedTuple

from stook.federations.geome import remedies, repairs, sequences
from stook.federations.geome.configuration.model import EXPEDITION_CODE, Configuration, Entity
from stook.federations.geome.datasets import DatasetContents
from stook.federations.geome.zipped_sheets import unzipped
from stook.model.errors import FatalError
from stook.model.findings import Finding, Level, quoted
from stook.read import Input, Item, Layout, Record, all_tables
from stook.read.conventions import settled_items
from stook.read.formats import identified
from stook.read.headers import choose_tables
from stook.read.rows import GUIDE_SHEET, HEADER_SEARCH_ROWS, LISTS_SHEET, Table, known_fields
from stook.read.tables import read_table

_NOT_DATA = (GUIDE_SHEET, LISTS_SHEET, "Instructions", "Data Fields", "Lists")

Family = tuple[Entity, ...]
"""An entity with those of its descendants that are in the same rows, parents first."""


class FilePart(NamedTuple):
    """What one sheet or file gives one family."""

    family: Family
    items: Callable[[], Iterator[Item]]


def rows(files: Sequence[Input], configuration: Configuration) -> Iterator[tuple[Family, Record] | Finding]:
    with ExitStack() as stack:
        parts: list[FilePart] = []
        for file in files:
            try:
                for member in stack.enter_context(unzipped(file)):
                    for found in _parts(member, configuration, stack):
                        if isinstance(found, FilePart):
                            parts.append(found)
                        else:
                            yield found
            except FatalError as error:
                yield error.finding
        said: set[Finding] = set()
        for family, items in sorted(parts, key=lambda part: len(configuration.lineage(part.family[0]))):
            try:
                for item in items():
                    if isinstance(item, Record):
                        yield family, item
                    elif isinstance(item, Finding) and item not in said:
                        said.add(item)
                        yield item
            except FatalError as error:
                yield error.finding


def contents_of(files: Sequence[Input], configuration: Configuration) -> DatasetContents:
    contents = DatasetContents()
    for found in rows(files, configuration):
        if isinstance(found, Finding):
            contents.note_finding(found)
        else:
            contents.note_row(found[1])
    return contents


def whole_layout(configuration: Configuration) -> Layout:
    """With the columns of all sheets."""
    return _layout([entity for entities in configuration.sheets().values() for entity in entities], ())


def is_optional(entity: Entity, family: Family) -> bool:
    """Whether a row may leave the entity out, because it is about one of its ancestors."""
    return any(not each.hashed for each in family if each.concept_alias == entity.parent_entity)


def _parts(file: Input, configuration: Configuration, stack: ExitStack) -> Iterator[FilePart | Finding]:
    sheets = configuration.sheets()
    whole = whole_layout(configuration)
    text, _ = identified(file, whole)
    kind = file.defaults.get("dataType", "").upper()
    if text and (kind == "FASTA" or (not kind and sequences.is_fasta(text))):
        entity, listed = _of_type("Fasta", file, configuration), configuration.value_lists.get("markers")
        markers = listed.values if listed else []
        yield FilePart((entity,), partial(sequences.fasta_records, text, configuration.parent_key(entity), markers))
        return
    if text and (kind == "FASTQ" or (not kind and sequences.is_fastq_list(text))):
        entity = _of_type("Fastq", file, configuration)
        yield FilePart(
            (entity,), partial(sequences.fastq_records, text, configuration.parent_key(entity), list(entity.columns))
        )
        return
    if text and (alias := _stem(file)) in _without_sheets(configuration) and "sheetName" not in file.defaults:
        message = f"The file has the records of {alias}, which are on no sheet of this project, and was not read."
        yield Finding(Level.MESSAGE, "sheet-skipped", message, file.name, sheet=alias)
        return
    tables = [table for table in stack.enter_context(all_tables(file, text, whole)) if next(table.rows(), None)]
    named = [(table, _sheet_of(table, file, sheets, len(tables) == 1)) for table in tables]
    if not any(sheet for _, sheet in named):
        message = f"There is nothing on a sheet named {' or '.join(sheets)}."
        if len(tables) == 1:
            message += f" {remedies.for_spelling(remedies.likely_header(tables[0], configuration), configuration)}"
        raise FatalError("no-sheet", message.strip(), file.name)
    for table, sheet in named:
        for family in _families(sheets.get(sheet or "", [])):
            yield FilePart(family, partial(_advised_items, file, table, family, configuration))
        if not sheet and table.sheet not in _NOT_DATA:
            message = f"The sheet {quoted(table.sheet or '')} is none of {', '.join(sheets)}, and was not read."
            yield Finding(Level.MESSAGE, "sheet-skipped", message, file.name, sheet=table.sheet)


def _sheet_items(file: Input, table: Table, family: Family, configuration: Configuration) -> Iterator[Item]:
    sheet, typed = family[0].worksheet, repairs.typed_columns(family)
    layout = repairs.with_numbers(_layout(configuration.sheets()[sheet], _required(family, configuration)), family)
    try:
        ((_, header),) = choose_tables(file, [table], layout).read
        # A template's sheet that was left empty need not have been brought up to date.
        if not any(row.line > header.line for row in table.rows()):
            return
        for item in settled_items(partial(read_table, file, table, header, layout), layout):
            if isinstance(item, Record):
                item.sheet = table.sheet or sheet
                repairs.repair(item, typed, file.limits.max_cell_characters)
            yield item
    except FatalError as error:
        yield replace(error.finding, sheet=table.sheet or sheet)


def _advised_items(file: Input, table: Table, family: Family, configuration: Configuration) -> Iterator[Item]:
    """The sheet's items, with the remedy for a header that does not fit."""
    sheet = family[0].worksheet
    sheet_of = {
        column: each.worksheet
        for each in reversed(configuration.parents_first)
        for column in each.columns
        if each.worksheet
    }
    is_first = True
    for item in _sheet_items(file, table, family, configuration):
        if not isinstance(item, Finding):
            yield item
        elif item.code in ("no-header", "missing-column"):
            header = remedies.likely_header(table, configuration)
            spelling = remedies.for_spelling(header, configuration)
            single_sheet = remedies.for_single_sheet(header, sheet, configuration)
            yield replace(item, message=" ".join(filter(None, [item.message, spelling, single_sheet])))
        elif item.code == "unknown-field" and item.field in sheet_of:
            message = f"{quoted(item.field)} is a column of the sheet {sheet_of[item.field]}, and was ignored here."
            if is_first:
                header, is_first = remedies.likely_header(table, configuration), False
                message += f" {remedies.for_single_sheet(header, sheet, configuration)}"
            yield replace(item, message=message.strip(), suggestion=None)
        elif item.code == "unknown-field":
            yield remedies.without_other_unit(item)
        else:
            yield item


def _sheet_of(table: Table, file: Input, sheets: dict[str, list[Entity]], is_alone: bool) -> str | None:
    """A file of one table is for the sheet that its metadata or its name says, or whose columns it has most of."""
    if table.sheet in sheets:
        return table.sheet
    if not is_alone:
        return None
    given, stem = file.defaults.get("sheetName"), _stem(file)
    if given and given not in sheets:
        raise FatalError("no-sheet", f"{quoted(given)} is none of the sheets {', '.join(sheets)}.", file.name)
    if given or stem in sheets:
        return given or stem
    top = list(islice(table.rows(), HEADER_SEARCH_ROWS))
    layouts = {name: _layout(entities, ()) for name, entities in sheets.items()}
    known = {name: max(len(known_fields(row.cells, layout)) for row in top) for name, layout in layouts.items()}
    best = [name for name, count in known.items() if count == max(known.values())]
    return best[0] if len(best) == 1 else None


def _stem(file: Input) -> str:
    return PurePath(file.name).name.partition(".")[0].removesuffix("_output")


def _without_sheets(configuration: Configuration) -> set[str]:
    """The entities that a download has a table of, but that are uploaded in another form."""
    return {each.concept_alias for each in configuration.entities if not each.worksheet} - configuration.sheets().keys()


def _families(entities: list[Entity]) -> list[Family]:
    family_of: dict[str, list[Entity]] = {}
    for entity in entities:
        family = family_of[entity.concept_alias] = family_of.get(entity.parent_entity, [])
        family.append(entity)
    return [tuple(family) for alias, family in family_of.items() if family[0].concept_alias == alias]


def _required(family: Family, configuration: Configuration) -> tuple[str, ...]:
    always = [entity for entity in family if not is_optional(entity, family)]
    wanted = [
        column
        for entity in always
        for column in (entity.unique_key, configuration.parent_key(entity), *entity.required())
    ]
    made = {entity.unique_key for entity in family if entity.makes_its_key}
    return tuple(column for column in dict.fromkeys(wanted) if column and column not in made)


def _layout(entities: list[Entity], required: tuple[str, ...]) -> Layout:
    columns = [EXPEDITION_CODE, "bcid", "projectId", *(column for entity in entities for column in entity.columns)]
    return Layout(("table",), {column: column for column in columns}, required, exact=True)


def _of_type(kind: str, file: Input, configuration: Configuration) -> Entity:
    alias = file.defaults.get("conceptAlias")
    for entity in configuration.entities:
        if entity.type == kind and alias in (None, "", entity.concept_alias):
            return entity
    raise FatalError(
        "wrong-format", f"The configuration has no entity {alias or 'for it'} of the type {kind}.", file.name
    )
