"""`Hub`, the library's public entry point.

A method imports what it alone needs, since loading all of it takes longer than a small ingest does.
"""

import json
import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, Self

from stook.federations.geome.profiles import is_geome
from stook.hub.overview import Source, overview
from stook.hub.service import Service
from stook.model.addresses import checked_source_name
from stook.model.errors import UsageError
from stook.model.progress import Progress, silent
from stook.model.system_user import system_user
from stook.pipeline import publish, submit
from stook.pipeline.history.differences import Change, differences
from stook.pipeline.history.reports import report_of
from stook.pipeline.history.reprocessing import reprocess
from stook.pipeline.report import Report
from stook.pipeline.submit import graphs
from stook.pipeline.submit.sources import catalog_details
from stook.pipeline.submit.submission import UNNAMED, File, Submission, inputs
from stook.profile import load_profile
from stook.profile.normalise.text import tidied
from stook.profile.shacl.engines import Engine, available
from stook.query.search.searching import Filters, Results
from stook.query.sparql.worker import Query
from stook.storage.data_folder import DataFolder
from stook.storage.ledger import sources, submissions
from stook.storage.ledger.submissions import PastSubmission

if TYPE_CHECKING:
    from stook.hub.downloads import TableFormat
    from stook.hub.geome.api import Geome
    from stook.output.dumps import DumpFormat

QueryFormat = Literal["json", "xml", "csv", "tsv", "turtle", "ntriples", "nquads", "trig", "jsonld"]

_FOR_AN_EXPEDITION = "these files belong to an expedition: give --project and --expedition, or use hub.geome"


class Hub:
    """A hub in a data folder, which is made on first use. Any number of threads and processes may share one."""

    def __init__(
        self,
        data: File = "stook-data",
        *,
        base_url: str | None = None,
        store: str | None = None,
        scheduler: str | None = None,
    ) -> None:
        """`store` is an external SPARQL store's URL, which the hub remembers; `scheduler` is a Dask cluster's."""
        self._service = Service(Path(data), base_url, store, scheduler)
        self._limits = self._service.limits

    @cached_property
    def geome(self) -> "Geome":
        """Projects and expeditions."""
        from stook.hub.geome.api import Geome

        return Geome(self._service)

    @property
    def _folder(self) -> DataFolder:
        return self._service.folder

    @property
    def base_url(self) -> str:
        return self._service.base_url

    def ingest(
        self,
        files: File | Iterable[File],
        *,
        profile: File,
        source: str | None = None,
        allow_shrink: bool = False,
        title: str | None = None,
        description: str | None = None,
        provider: str | None = None,
        licence: str | None = None,
        contact: str | None = None,
        keywords: Sequence[str] | None = None,
        homepage: str | None = None,
        keep_last_good: bool | None = None,
        engine: Engine | None = None,
        encoding: str | None = None,
        progress: Progress = silent,
    ) -> Report:
        """The files together replace the source. Faults in them are in the report, not raised."""
        loaded = load_profile(os.fspath(profile))
        if is_geome(loaded):
            raise UsageError(_FOR_AN_EXPEDITION)
        if source is None and not loaded.spec.source:
            raise UsageError(f"files of the profile {loaded.name} do not name their source: give --source")
        submission = Submission(
            files=inputs(files, self._limits, encoding),
            profile=loaded,
            source=UNNAMED if source is None else checked_source_name(source),
            limits=self._limits,
            engine=available(engine),
            allow_shrink=allow_shrink,
            about=_about(
                title=title, description=description, provider=provider, licence=licence, keep_last_good=keep_last_good
            )
            | catalog_details(contact, keywords, homepage),
            progress=progress,
            who=system_user(),
            scheduler=self._service.settings.scheduler,
        )
        return submit.ingest(self._folder, submission)

    def validate(
        self,
        files: File | Iterable[File],
        *,
        profile: File,
        source: str | None = None,
        allow_shrink: bool = False,
        engine: Engine | None = None,
        encoding: str | None = None,
        progress: Progress = silent,
    ) -> Report:
        """Checks a provider's files, or RDF, and stores nothing. With a source, also counts what would change in it."""
        found, loaded = inputs(files, self._limits, encoding), load_profile(os.fspath(profile))
        if graphs.are_graphs(found, loaded):
            return graphs.validate_graph(found, loaded, available(engine))
        if is_geome(loaded):
            if source:
                raise UsageError(_FOR_AN_EXPEDITION)
            network = None if loaded.files.is_bundled else loaded.files.specs[0][0]
            return self.geome.validate(files, network=network, engine=engine, encoding=encoding, progress=progress)
        name = UNNAMED if source is None else checked_source_name(source)
        submission = Submission(
            files=found,
            profile=loaded,
            source=name,
            limits=self._limits,
            engine=available(engine),
            allow_shrink=allow_shrink,
            progress=progress,
            scheduler=self._service.settings.scheduler,
        )
        return submit.validate(self._folder if self._service.exists else None, submission)

    def load_lookup(self, name: str, file: File, *, encoding: str | None = None) -> Report:
        """Replaces the list `wiews` or `taxa` with the one in a file. A list of taxa may also be a folder."""
        from stook.pipeline.submit.lookups import load_lookup

        return load_lookup(self._folder, name, file, self._limits, encoding)

    def template(self, profile: File, *, project: str | None = None) -> bytes:
        """An xlsx file for a provider to fill in: for GEOME, by a project's configuration if one is named."""
        from stook.federations.geome import projects
        from stook.output.template import template

        if project:
            self._service.require_hub()
            with self._folder.reading() as ledger:
                return template(projects.get(ledger, project).profile)
        return template(load_profile(os.fspath(profile)))

    def sources(self) -> list[Source]:
        with self._folder.reading() as ledger:
            return overview(self._folder, ledger)

    def add_source(
        self,
        name: str,
        *,
        profile: File,
        url: str,
        kind: str | None = None,
        every: str | None = None,
        sets: Sequence[str] = (),
        metadata_prefix: str | None = None,
        observation_units: bool = False,
        token_variable: str | None = None,
        title: str | None = None,
        description: str | None = None,
        provider: str | None = None,
        licence: str | None = None,
        contact: str | None = None,
        keywords: Sequence[str] | None = None,
        homepage: str | None = None,
        keep_last_good: bool | None = None,
    ) -> None:
        """Adds a source to harvest, or changes one. Nothing is fetched yet. `every` is an interval such as "7d"."""
        from stook.harvest.registration import add_source, planned_feed

        loaded = load_profile(os.fspath(profile))
        options = {"sets": [sets] if isinstance(sets, str) else list(sets), "metadata_prefix": metadata_prefix}
        feed = planned_feed(
            name,
            loaded,
            url,
            kind=kind,
            every=every,
            options={**options, "observation_units": observation_units, "token_variable": token_variable},
        )
        about = _about(
            title=title, description=description, provider=provider, licence=licence, keep_last_good=keep_last_good
        )
        about |= catalog_details(contact, keywords, homepage)
        add_source(self._folder, feed, loaded, about)

    def add_descriptor(
        self,
        file: File,
        *,
        name: str | None = None,
        url: str | None = None,
        every: str | None = None,
        observation_units: bool = False,
        token_variable: str | None = None,
        title: str | None = None,
        description: str | None = None,
        provider: str | None = None,
        licence: str | None = None,
        contact: str | None = None,
        keywords: Sequence[str] | None = None,
        homepage: str | None = None,
        keep_last_good: bool | None = None,
    ) -> str:
        """Adds the source that a FAIDARE descriptor describes, and returns its name."""
        from stook.federations.brapi.registration import add_described

        about = _about(
            title=title, description=description, provider=provider, licence=licence, keep_last_good=keep_last_good
        )
        about |= catalog_details(contact, keywords, homepage)
        options = {"observation_units": observation_units, "token_variable": token_variable}
        return add_described(self._folder, Path(file), name=name, url=url, every=every, options=options, about=about)

    def remove_source(self, name: str, *, purge: bool = False) -> int:
        """Returns how many records went with it. A rollback undoes this for a time, unless `purge` is given."""
        from stook.hub.sources import remove

        return remove(self._service, name, system_user(), purge)

    def harvest(
        self,
        source: str,
        *,
        full: bool = False,
        allow_shrink: bool = False,
        accept_loss: bool = False,
        progress: Progress = silent,
    ) -> Report:
        """Fetches what is new at a source and publishes it. A failure is an aborted report, not an exception.

        With `accept_loss`, what the source does not send is removed even if its answer is not whole.
        """
        return self._service.harvester(system_user()).harvest(
            source, full=full, allow_shrink=allow_shrink, accept_loss=accept_loss, progress=progress
        )

    def harvest_due(self, source: str | None = None) -> list[Report]:
        """Harvests every source whose interval has passed, or just the one named if it has."""
        return self._service.harvester().harvest_due(source)

    def document(self, source: str, key: str) -> dict[str, Any]:
        """A record as JSON-LD."""
        from stook.hub import linked_data

        return linked_data.document(self._service, source, key).jsonld()

    def query(self, sparql: str, *, format: QueryFormat | None = None, plan: bool = True) -> str:
        """The answer as text: by default SPARQL JSON for SELECT and ASK, and Turtle for the other forms."""
        from stook.hub.queries import QUERY_TYPES

        if format not in QUERY_TYPES:
            raise UsageError(f"{format!r} is not a format for answers")
        return self._service.answer(Query(sparql, *QUERY_TYPES[format], plan=plan)).body.decode()

    def select(self, sparql: str, *, plan: bool = True) -> list[dict[str, str]]:
        """The rows of a SELECT query, each value as plain text. An unbound variable is left out."""
        from stook.hub.queries import QUERY_TYPES

        answer = json.loads(self._service.answer(Query(sparql, QUERY_TYPES["json"][0], None, plan=plan)).body)
        if "results" not in answer:
            raise UsageError("select takes a SELECT query; use query for ASK")
        return [{name: term["value"] for name, term in row.items()} for row in answer["results"]["bindings"]]

    def explain(self, sparql: str) -> str:
        """How a query would be run, with the planner's estimates."""
        return self._service.answer(Query(sparql, None, None, explain=True)).body.decode()

    def search(
        self,
        text: str = "",
        *,
        filters: Filters | None = None,
        page: int = 1,
        size: int = 20,
        sort: Literal["relevance", "name", "newest", "oldest"] = "relevance",
        facet: str | None = None,
        points: bool = False,
    ) -> Results:
        """`filters` gives, for any facet, the values of which a hit must have one.

        `facet` names a facet of which all values are wanted, and `points` asks where the hits are.
        """
        chosen = {name: [values] if isinstance(values, str) else values for name, values in (filters or {}).items()}
        return self._service.searcher().search(text, chosen, page, size, sort=sort, facet=facet, points=points)

    def history(self, source: str | None = None) -> list[PastSubmission]:
        """The kept submissions of a source, or of all, the newest first."""
        with self._folder.reading() as ledger:
            found = submissions.history(ledger, source)
            if source and not found:
                sources.get(ledger, source)
            return found

    def report(self, source: str, submission: int) -> Report:
        with self._folder.reading() as ledger:
            return report_of(ledger, source, submission)

    def diff(self, source: str, *, before: int | None = None, after: int | None = None) -> Iterator[Change]:
        """What changed from one submission to another. `after` is by default the latest, `before` the one before it."""
        with self._folder.reading() as ledger:
            yield from differences(ledger, source, before, after)

    def rollback(self, source: str, *, to: int | None = None) -> Report:
        """Puts a source back as it was after a submission: by default, before its latest change or its removal."""
        from stook.hub.sources import roll_back

        return roll_back(self._service, source, to, system_user())

    def recheck(
        self, source: str, *, profile: File | None = None, engine: Engine | None = None, progress: Progress = silent
    ) -> Report:
        """Runs a profile's shapes, as they are now, over what a source holds. Changes nothing."""
        from stook.hub.workbench import Workbench

        loaded = load_profile(os.fspath(profile)) if profile else None
        return Workbench(self._service, available(engine), progress).recheck(source, loaded)

    def shacl(
        self,
        shapes: File | Iterable[File],
        *,
        sources: str | Iterable[str] = (),
        engine: Engine | None = None,
        progress: Progress = silent,
    ) -> Report:
        """Runs any shapes over all that is public, or over some sources. Changes nothing."""
        from stook.hub.workbench import Workbench

        self._service.require_hub()
        named = [sources] if isinstance(sources, str) else list(sources)
        return Workbench(self._service, available(engine), progress).run(inputs(shapes, self._limits, None), named)

    def reprocess(
        self,
        source: str,
        *,
        profile: File | None = None,
        preview: bool = False,
        allow_shrink: bool = False,
        progress: Progress = silent,
    ) -> Report:
        """Judges what a source holds again, under today's profile and lists. A preview changes nothing."""
        from stook.hub.sources import profile_today

        self._service.require_hub()
        submission = Submission(
            files=(),
            profile=profile_today(self._service, source, os.fspath(profile) if profile else None),
            source=source,
            limits=self._limits,
            allow_shrink=allow_shrink,
            progress=progress,
            who=system_user(),
            scheduler=self._service.settings.scheduler,
        )
        return reprocess(self._folder, submission, preview)

    def export(self, source: str | None = None, *, format: "DumpFormat | TableFormat" = "nquads") -> Iterator[bytes]:
        """A source, or as RDF the whole hub, in pieces that together are one file."""
        from stook.hub import downloads, linked_data
        from stook.output import dumps

        if format in downloads.TABLE_FORMATS:
            yield from downloads.source_download(self._service, source, format).pieces
        elif format in dumps.DUMP_TYPES:
            yield from linked_data.dump(self._service, source, format)
        else:
            raise UsageError(f"{format!r} is not a format for exports")

    def check(self, *, progress: Progress = silent) -> list[str]:
        """Compares the published generation with the ledger. Returns what is wrong: nothing, if all is well."""
        from stook.pipeline.integrity import check

        self._service.require_hub()
        return check(self._folder, progress)

    def rebuild(
        self,
        *,
        base_url: str | None = None,
        title: str | None = None,
        store: str | None = None,
        progress: Progress = silent,
    ) -> None:
        """Publishes all again from the ledger: under a new base URL or title, or to a new store or "embedded"."""
        if store:
            publish.move(self._folder, None if store == "embedded" else self._service.endpoints(store), progress)
        if base_url or title or not store:
            publish.rebuild(self._folder, base_url, title and tidied(title), progress)

    def backup(self, file: File) -> None:
        """Writes the ledger and the accounts to one file. The hub may be in use meanwhile."""
        from stook.hub.backup import back_up

        self._service.require_hub()
        back_up(self._folder, Path(file))

    def restore(self, file: File, *, progress: Progress = silent) -> None:
        """Makes this hub, which must not exist yet, from a backup."""
        from stook.hub.backup import restore

        with closing(DataFolder(self._service.path)) as folder:
            restore(Path(file), folder, self._limits, progress)

    def close(self) -> None:
        self._service.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


def _about(**given: str | bool | None) -> dict[str, str | bool]:
    return {
        name: tidied(value) if isinstance(value, str) else value for name, value in given.items() if value is not None
    }
