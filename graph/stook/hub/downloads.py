"""Records as a table, and a source as a Darwin Core Archive. All is read through the outsiders' view."""

import hashlib
from collections.abc import Callable, Generator, Iterable, Iterator
from functools import cache, partial
from typing import Final, Literal, NamedTuple

from stook.federations.geome.profiles import is_geome
from stook.federations.geome.row_forms import entity_forms, entity_of
from stook.federations.geome.sheets import expedition_sheets
from stook.hub.service import Service
from stook.model.addresses import document_iri, source_iri
from stook.model.errors import UsageError
from stook.output import dumps
from stook.output.tables.delimited import as_csv, as_zipped_csv
from stook.output.tables.dwca import Metadata, as_dwca
from stook.output.tables.occurrences import may_have_occurrences, occurrences
from stook.output.tables.selections import FetchedRecord, Picked, RowForm, one_sheet, row_form, sheet_for_each_form
from stook.output.tables.sheets import Sheet, sheet_of
from stook.output.tables.xlsx import as_xlsx
from stook.pipeline.publish.contacts import Contact, parse_contact
from stook.profile import Profile
from stook.storage.kept_profiles import kept_profile, profile_of
from stook.storage.ledger import connection, records, sources
from stook.storage.ledger.records import Held
from stook.storage.ledger.views import View

TableFormat = Literal["csv", "xlsx", "dwca"]
TABLE_FORMATS: Final = ("csv", "xlsx", "dwca")

_MEDIA_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "zip": "application/zip",
}


class TableDownload(NamedTuple):
    file_name: str
    media_type: str
    digest: str | None
    """A hash of all that the file is made of, where that is known beforehand."""
    pieces: Generator[bytes, None, None]


def source_download(service: Service, source: str | None, format: TableFormat) -> TableDownload:
    """What cannot be downloaded is refused at once. The digest and the pieces come from one state of the hub."""
    if source is None:
        raise UsageError(f"{format} holds one source; name it")

    def description_and_pieces() -> Generator[bytes, None, None]:
        with service.folder.viewing() as view:
            metadata = _metadata(service, view, source)
            ending, pieces = _file(view, source, format, metadata)
            made_of = dumps.digest(view, source, "nquads"), format, metadata if format == "dwca" else None
            yield ending.encode()
            yield hashlib.sha256(repr(made_of).encode()).hexdigest().encode()
            yield from pieces

    pieces = description_and_pieces()
    ending, digest = next(pieces).decode(), next(pieces).decode()
    return TableDownload(source + ending, _MEDIA_TYPES[ending.rpartition(".")[2]], digest, pieces)


def records_table(
    service: Service, records: Callable[[], Iterable[tuple[str, str]]], format: Literal["csv", "xlsx"]
) -> TableDownload:
    """`records` gives sources and keys, in the order of the rows. Those that outsiders cannot see are left out.

    It is called at once, so that its errors come before the first piece. Only the keys are held in memory.
    """
    wanted = list(records())

    def pieces() -> Generator[bytes, None, None]:
        with service.folder.viewing() as view:
            picked = list(_picked(view, wanted))
            fetch = partial(_fetched, view, connection.setting(view, "base_url"))
            if format == "xlsx":
                yield from as_xlsx(sheet_for_each_form(picked, fetch))
            else:
                yield from as_csv(one_sheet(picked, fetch))

    return TableDownload(f"records.{format}", _MEDIA_TYPES[format], None, pieces())


def _picked(view: View, wanted: Iterable[tuple[str, str]]) -> Iterator[Picked]:
    profiles = {each.name: each.profile_version for each in sources.public_sources(view)}
    forms = cache(lambda version: _form_by_key(view, kept_profile(view, version)))
    for source, key in wanted:
        if source in profiles and (form := forms(profiles[source])(key)):
            yield Picked(source, key, form)


def _form_by_key(view: View, profile: Profile) -> Callable[[str], RowForm | None]:
    if is_geome(profile):
        forms = entity_forms(view, profile)
        return lambda key: forms.get(entity_of(key))
    form = row_form(profile)
    return lambda key: form


def _fetched(view: View, base: str, source: str, key: str) -> FetchedRecord | None:
    found = records.find(view, source, key)
    return FetchedRecord(document_iri(source, key, base), found.document) if found and found.document else None


def _file(view: View, source: str, format: TableFormat, metadata: Metadata) -> tuple[str, Iterator[bytes]]:
    """The ending of its name, and its pieces."""
    profile, held = profile_of(view, source), partial(_held, view, source)
    if format == "dwca":
        if not (may_have_occurrences(profile) and next(occurrences(view, held()), None)):
            raise UsageError(f"{source} has no accessions, samples or occurrences for an archive; choose csv or xlsx")
        return "-dwca.zip", as_dwca(occurrences(view, held()), metadata)
    sheets = sheets_of(view, profile, held)
    if format == "xlsx":
        return ".xlsx", as_xlsx(sheets)
    return (".csv", as_csv(sheets[0])) if len(sheets) == 1 else ("-csv.zip", as_zipped_csv(sheets))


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
        contact=parse_contact(source.contact) if source.contact else Contact(hub, service.settings.admin_email),
        modified=source.modified,
        licence=source.licence,
    )
