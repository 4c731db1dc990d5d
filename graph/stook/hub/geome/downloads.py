"""Expeditions' records as files. Each is made when it is fetched, with what its account may see by then."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack
from typing import Literal, NamedTuple

from stook.accounts import accounts, tokens
from stook.accounts.accounts import Account
from stook.accounts.database import accounts_database
from stook.federations.geome import downloads, places, query
from stook.federations.geome.query.form import QueryForm
from stook.hub.geome.queries import checked_query
from stook.hub.permissions import ledger_for, visible_expedition
from stook.hub.service import Service
from stook.model.errors import NotFoundError, UsageError
from stook.output.tables.delimited import as_csv, as_zipped_csv
from stook.output.tables.pieces import encoded, zipped
from stook.output.tables.xlsx import as_xlsx
from stook.storage.ledger.connection import Ledger

RecordsFormat = Literal["xlsx", "csv", "fasta", "kml"]
RestFormat = Literal["csv", "fasta", "excel", "kml"]

_MEDIA_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "fasta": "text/plain; charset=utf-8",
    "kml": "application/vnd.google-earth.kml+xml",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "zip": "application/zip",
}


class RecordsFile(NamedTuple):
    name: str
    pieces: Iterator[bytes]

    @property
    def media_type(self) -> str:
        return _MEDIA_TYPES[self.name.rpartition(".")[2]]


def of_form(
    service: Service, account: Account | None, project: str, form: QueryForm, *, format: RecordsFormat, reached_at: str
) -> RecordsFile:
    """What the form finds, with its ancestors and descendants. A file that would be empty is refused."""
    context, entity, text = checked_query(service, account, project, form)
    name = ".".join(filter(None, [context.project.code, form.expedition]))

    def make(ledger: Ledger) -> RecordsFile:
        found = query.find(
            ledger, entity, text, account, service.limits, within=context, with_relatives=format != "kml"
        )
        return _file(ledger, found, format, name, reached_at)

    return _streamed(service, account, make)


def _file(ledger: Ledger, found: query.Found, format: RecordsFormat, name: str, reached_at: str) -> RecordsFile:
    files, records = downloads.files_of(ledger, found, reached_at), found.records[found.queried.concept_alias]
    if not records:
        raise NotFoundError("No record was found, so there is nothing to download.")
    if format == "fasta":
        if not files.sequences:
            raise NotFoundError("None of these records has a sequence.")
        return RecordsFile(f"{name}.fasta", encoded(files.fasta()))
    if format == "kml":
        if not places.points(ledger, found.configuration, found.queried, records):
            raise NotFoundError("None of these records has coordinates.")
        return RecordsFile(f"{name}.kml", encoded(files.kml()))
    sheets = files.sheets()
    if format == "xlsx":
        return RecordsFile(f"{name}.xlsx", as_xlsx(sheets))
    if len(sheets) == 1:
        return RecordsFile(f"{name}.csv", as_csv(sheets[0]))
    return RecordsFile(f"{name}-csv.zip", as_zipped_csv(sheets))


def rest_parameters(
    service: Service, account: Account | None, entity: str, text: str, format: RestFormat = "csv"
) -> dict[str, str] | None:
    """What `rest_file` must be given for a query's records; None if there are none. An account gets a ticket."""
    with ledger_for(service.folder, account) as ledger:
        found = query.find(ledger, entity, text, account, service.limits, size=1)
    if format == "fasta" and found.queried.type != "Fasta":
        raise UsageError(f"{entity} holds no sequences")
    if not found.records[entity]:
        return None
    asked = {"entity": entity, "q": text}
    if account is None:
        return asked
    with accounts_database(service.folder, write=True) as database:
        return {"ticket": tokens.issue(database, tokens.Token("download", account.id, details=asked))}


def export_parameters(service: Service, account: Account | None, project: int, code: str) -> dict[str, str] | None:
    """The same, for a whole expedition."""
    configuration = visible_expedition(service, account, project, code).configuration
    aliases = [entity.concept_alias for entity in configuration.parents_first]
    text = f"_projects_:{project} and _expeditions_:{code} _select_:[{','.join(aliases)}]"
    return rest_parameters(service, account, aliases[0], text)


def rest_file(
    service: Service, *, entity: str, text: str, ticket: str, format: RestFormat, reached_at: str
) -> RecordsFile:
    """As GEOME gives it: a zip file, unless it is a workbook."""
    account = None
    if ticket:
        with accounts_database(service.folder) as database:
            token = tokens.find(database, ticket, "download")
            if token is None:
                raise NotFoundError("this address has expired: ask again")
            account, entity, text = accounts.by_id(database, token.account), token.details["entity"], token.details["q"]

    def make(ledger: Ledger) -> RecordsFile:
        files = downloads.files_of(ledger, query.find(ledger, entity, text, account, service.limits), reached_at)
        if format == "kml":
            return RecordsFile("records.zip", zipped([("output.kml", files.kml())], zip64=False))
        if format != "excel":
            return RecordsFile("records.zip", files.archive(text))
        if sheets := files.sheets():
            return RecordsFile("records.xlsx", as_xlsx(sheets))
        raise NotFoundError("the query finds no record")

    return _streamed(service, account, make)


def _streamed(service: Service, account: Account | None, make: Callable[[Ledger], RecordsFile]) -> RecordsFile:
    """A refusal is raised at once. After that, the ledger stays open until the last piece has been taken."""

    def pieces(file: RecordsFile, opened: ExitStack) -> Iterator[bytes]:
        with opened:
            yield from file.pieces

    with ExitStack() as stack:
        file = make(stack.enter_context(ledger_for(service.folder, account)))
        return RecordsFile(file.name, pieces(file, stack.pop_all()))
