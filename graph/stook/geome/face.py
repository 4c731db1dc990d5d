"""The part of the public face that is about projects and expeditions: `hub.geome`."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from stook.desk.accounts import OPERATOR
from stook.errors import ProfileError
from stook.geome import datasets, keeping, projects, query, records, uploads
from stook.geome.datasets import Dataset
from stook.geome.projects import Expedition, Project, Visibility
from stook.network import Written
from stook.progress import Progress, silent
from stook.read import Input
from stook.report import Report
from stook.service import Service
from stook.submit.submission import File, inputs
from stook.system_user import system_user
from stook.validate.engines import Engine


class Geome:
    def __init__(self, service: Service) -> None:
        self._service = service

    def ingest(
        self,
        files: File | Iterable[File],
        *,
        project: str,
        expedition: str | None = None,
        network: File | None = None,
        config: File | None = None,
        metadata: Mapping[str, str] | None = None,
        reload: bool = False,
        allow_shrink: bool = False,
        private: bool = False,
        title: str | None = None,
        doi: str | None = None,
        engine: Engine | None = None,
        encoding: str | None = None,
        progress: Progress = silent,
    ) -> Report:
        """Adds and replaces an expedition's records. `metadata` has a CSV's sheetName, a FASTA's marker, and so on."""
        request = uploads.Request(
            *self._given(files, metadata, encoding, reload),
            project,
            expedition,
            self._written(network),
            self._written(config),
            allow_shrink,
            engine,
            progress,
        )
        return uploads.ingest(
            self._service,
            replace(request, private=private, title=title, doi=doi or "", who=system_user(), is_operator=True),
        )

    def validate(
        self,
        files: File | Iterable[File],
        *,
        project: str | None = None,
        expedition: str | None = None,
        network: File | None = None,
        config: File | None = None,
        metadata: Mapping[str, str] | None = None,
        reload: bool = False,
        allow_shrink: bool = False,
        engine: Engine | None = None,
        encoding: str | None = None,
        progress: Progress = silent,
    ) -> Report:
        """What `ingest` would report. Stores nothing."""
        request = uploads.Request(
            *self._given(files, metadata, encoding, reload),
            project,
            expedition,
            self._written(network),
            self._written(config),
            allow_shrink,
            engine,
            progress,
        )
        return uploads.validate(self._service, replace(request, is_operator=True))

    def records(
        self, entity: str, text: str = "*", *, page: int = 0, limit: int | None = None
    ) -> dict[str, list[dict[str, Any]]]:
        """The records that a query finds, private ones included, by entity."""
        with self._service.folder.reading() as ledger:
            found = query.find(ledger, entity, text, OPERATOR, self._service.limits, page, limit)
            return records.content(ledger, found, with_empty=False)

    def set_network(self, file: File) -> None:
        keeping.set_network(self._service, self._read(file))

    def projects(self) -> list[Project]:
        with self._service.folder.reading() as ledger:
            return [each.project for each in projects.all_projects(ledger)]

    def set_project(
        self,
        code: str,
        *,
        title: str | None = None,
        description: str | None = None,
        public: bool | None = None,
        config: File | None = None,
    ) -> Project:
        """Makes a project, or changes what is given."""
        return keeping.set_project(
            self._service, code, self._written(config), title=title, description=description, public=public
        )

    def remove_project(self, code: str) -> None:
        keeping.remove_project(self._service, code)

    def expeditions(self, project: str) -> list[Expedition]:
        with self._service.folder.reading() as ledger:
            found = projects.all_expeditions(ledger, projects.get(ledger, project).project.id)
        return [each.expedition for each in found if each.expedition]

    def set_expedition(
        self,
        project: str,
        code: str,
        *,
        title: str | None = None,
        visibility: Visibility | None = None,
        metadata: Mapping[str, str] | None = None,
    ) -> Expedition:
        """Makes an expedition, or changes what is given."""
        return keeping.set_expedition(
            self._service, project, code, system_user(), metadata, title=title, visibility=visibility
        )

    def remove_expedition(self, project: str, code: str, *, purge: bool = False) -> int:
        """Returns how many records went with it. A rollback of its source undoes this for a time, unless `purge`."""
        return keeping.remove_expedition(self._service, project, code, system_user(), purge)

    def datasets(self, project: str, code: str) -> list[Dataset]:
        """The files of each upload to an expedition, the oldest first."""
        with self._service.folder.reading() as ledger:
            expedition = projects.get(ledger, project, code).expedition
            return datasets.of_expedition(ledger, expedition.id if expedition else 0)

    def set_dataset(self, ark: str, *, withheld: bool) -> Dataset:
        """Keeps a dataset's files from outsiders, or releases them."""
        return keeping.set_withheld(self._service, ark, withheld)

    def _given(
        self, files: File | Iterable[File], metadata: Mapping[str, str] | None, encoding: str | None, reload: bool
    ) -> tuple[list[Input], frozenset[str]]:
        found = [replace(file, defaults=metadata or {}) for file in inputs(files, self._service.limits, encoding)]
        return found, frozenset(file.name for file in found if reload)

    def _written(self, file: File | None) -> Written | None:
        return None if file is None else self._read(file)

    def _read(self, file: File) -> Written:
        limits = self._service.limits
        try:
            if Path(file).stat().st_size > limits.max_record_characters:
                raise ProfileError(f"the file is longer than {limits.stated('max_record_characters')}", str(file))
            return Written(str(file), Path(file).read_text("utf-8-sig"))
        except (OSError, UnicodeDecodeError) as error:
            raise ProfileError(f"the file cannot be read as UTF-8: {error}", str(file)) from None
