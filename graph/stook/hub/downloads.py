"""A source as a table or a Darwin Core Archive. It is read through the outsiders' view, and so is what is published."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Literal, NamedTuple, get_args

from stook.federations.geome.profiles import is_geome
from stook.federations.geome.sheets import expedition_sheets
from stook.hub.service import Service
from stook.model.addresses import source_iri
from stook.model.errors import UsageError
from stook.output.tables.delimited import as_csv, as_zipped_csv
from stook.output.tables.dwca import Metadata, as_dwca
from stook.output.tables.occurrences import may_have_occurrences, occurrences
from stook.output.tables.sheets import Sheet, sheet_of
from stook.output.tables.xlsx import as_xlsx
from stook.profile import Profile
from stook.storage.kept_profiles import profile_of
from stook.storage.ledger import connection, records, sources
from stook.storage.ledger.records import Held
from stook.storage.ledger.views import View

TableFormat = Literal["csv", "xlsx", "dwca"]
TABLE_FORMATS: tuple[TableFormat, ...] = get_args(TableFormat)

_CSV = "text/csv; charset=utf-8"
_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_ZIP = "application/zip"


class TableDownload(NamedTuple):
    file_name: str
    media_type: str
    pieces: Iterator[bytes]


def source_download(service: Service, source: str | None, format: TableFormat) -> TableDownload:
    """What cannot be downloaded is refused at once, and not when the first piece is asked for."""
    if source is None:
        raise UsageError(f"{format} holds one source; name it")
    with service.folder.viewing() as view:
        profile, held = profile_of(view, source), partial(_held, view, source)
        if format == "dwca" and not (may_have_occurrences(profile) and next(occurrences(view, held()), None)):
            raise UsageError(f"{source} has no accessions, samples or occurrences for an archive; choose csv or xlsx")
        is_zipped = format == "csv" and len(sheets_of(view, profile, held)) > 1

    def pieces() -> Iterator[bytes]:
        with service.folder.viewing() as view:
            if format == "dwca":
                yield from as_dwca(occurrences(view, _held(view, source)), _metadata(service, view, source))
                return
            sheets = sheets_of(view, profile_of(view, source), partial(_held, view, source))
            if format == "xlsx":
                yield from as_xlsx(sheets)
            else:
                yield from as_zipped_csv(sheets) if is_zipped else as_csv(sheets[0])

    if format == "dwca" or is_zipped:
        return TableDownload(f"{source}-{format}.zip", _ZIP, pieces())
    return TableDownload(f"{source}.{format}", _XLSX if format == "xlsx" else _CSV, pieces())


def sheets_of(view: View, profile: Profile, held: Callable[[], Iterable[Held]]) -> list[Sheet]:
    """For any records of one profile. Nothing is read until a sheet's rows are, and `held` may be called again."""
    if is_geome(profile):
        return expedition_sheets(view, profile, held)
    values = (record.document.values for record in held() if record.document)
    return [sheet_of(profile, values, next(iter(profile.spec.sheets), "Records"))]


def _held(view: View, source: str) -> Iterator[Held]:
    return (Held(number, source, key, document) for number, key, document in records.live(view, source))


def _metadata(service: Service, view: View, name: str) -> Metadata:
    source, hub = sources.get(view, name), connection.title(view)
    return Metadata(
        iri=source_iri(name, connection.setting(view, "base_url")),
        title=source.title or name,
        description=source.description or f"The records of {source.title or name}, as {hub} publishes them.",
        provider=source.provider or hub,
        hub=hub,
        email=service.settings.admin_email,
        modified=source.modified,
        licence=source.licence,
    )
