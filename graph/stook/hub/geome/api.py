"""The public Python class for projects and expeditions: `hub.geome`."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path

from stook.accounts.accounts import OPERATOR
from stook.federations.geome import changes, projects, uploads
from stook.federations.geome.changes import ExpeditionChange, ProjectChange
from stook.federations.geome.configuration import ConfigurationText
from stook.federations.geome.datasets import Dataset
from stook.federations.geome.projects import Expedition, Project, Visibility
from stook.federations.geome.uploads import UploadRequest
from stook.hub.geome import expeditions, records
from stook.hub.geome.projects import configuration_in
from stook.hub.service import Service
from stook.model.errors import ProfileError
from stook.model.progress import Progress, silent
from stook.model.system_user import system_user
from stook.model.values import JsonObject
from stook.pipeline.report import Report
from stook.pipeline.submit.submission import File, inputs
from stook.profile.shacl.engines import Engine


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
        request = replace(
            self._request(files, metadata, encoding, reload),
            project=project,
            expedition=expedition,
            network=self._configuration(network),
            configuration=self._configuration(config),
            allow_shrink=allow_shrink,
            engine=engine,
            progress=progress,
            private=private,
            title=title,
            doi=doi or "",
        )
        return uploads.ingest(self._service.folder, request)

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
        request = replace(
            self._request(files, metadata, encoding, reload),
            project=project,
            expedition=expedition,
            network=self._configuration(network),
            configuration=self._configuration(config),
            allow_shrink=allow_shrink,
            engine=engine,
            progress=progress,
        )
        return uploads.validate(self._service.folder if self._service.exists else None, request)

    def records(
        self, entity: str, text: str = "*", *, page: int = 0, limit: int | None = None
    ) -> dict[str, list[JsonObject]]:
        """The records that a query finds, private ones included, by entity."""
        return records.find(self._service, OPERATOR, entity, text, page=page, size=limit)

    def set_network(self, file: File) -> None:
        changes.set_network(self._service.folder, self._service.settings, self._read(file))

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
        change = ProjectChange(title, description, public, self._configuration(config))
        return changes.set_project(self._service.folder, self._service.settings, code, change)

    def remove_project(self, code: str) -> None:
        changes.remove_project(self._service.folder, code)

    def expeditions(self, project: str) -> list[Expedition]:
        with self._service.folder.reading() as ledger:
            found = projects.all_expeditions(ledger, projects.get(ledger, project).project.id)
        return [each.expedition for each in found]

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
        service, change = self._service, ExpeditionChange(title, visibility, metadata)
        return changes.set_expedition(service.folder, service.settings, project, code, change=change, who=system_user())

    def remove_expedition(self, project: str, code: str, *, purge: bool = False) -> int:
        """Returns how many records went with it. A rollback of its source undoes this for a time, unless `purge`."""
        return expeditions.remove(self._service, OPERATOR, project, code, who=system_user(), purge=purge)

    def datasets(self, project: str, code: str) -> list[Dataset]:
        """The files of each upload to an expedition, the oldest first."""
        return expeditions.described(self._service, OPERATOR, project, code).datasets

    def set_dataset(self, ark: str, *, withheld: bool) -> Dataset:
        """Keeps a dataset's files from outsiders, or releases them."""
        return changes.set_withheld(self._service.folder, ark, withheld)

    def _request(
        self, files: File | Iterable[File], metadata: Mapping[str, str] | None, encoding: str | None, reload: bool
    ) -> UploadRequest:
        found = [replace(file, defaults=metadata or {}) for file in inputs(files, self._service.limits, encoding)]
        return UploadRequest(
            files=found,
            account=OPERATOR,
            limits=self._service.limits,
            settings=self._service.settings,
            reloaded=frozenset(file.name for file in found if reload),
            who=system_user(),
        )

    def _configuration(self, file: File | None) -> ConfigurationText | None:
        return None if file is None else self._read(file)

    def _read(self, file: File) -> ConfigurationText:
        limits = self._service.limits
        try:
            if Path(file).stat().st_size > limits.max_record_characters:
                raise ProfileError(f"the file is longer than {limits.stated('max_record_characters')}", str(file))
            return configuration_in(str(file), Path(file).read_bytes())
        except OSError as error:
            raise ProfileError(f"the file cannot be read as UTF-8 or UTF-16: {error}", str(file)) from None
