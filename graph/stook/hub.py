"""The public face."""

import json
import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any, Literal, Self

from stook import publish, submit
from stook.addresses import checked_source_name
from stook.backup import back_up, restore
from stook.check import check
from stook.errors import UsageError
from stook.folder import Folder
from stook.geome import projects
from stook.geome.face import Geome
from stook.harvest.registration import add_described, add_source, planned_feed
from stook.history.differences import Change, differences
from stook.history.recheck import recheck
from stook.history.reports import report_of
from stook.kept_profiles import current_profile
from stook.ledger import sources, submissions
from stook.ledger.submissions import PastSubmission
from stook.normalise.text import tidy
from stook.output import dumps, resources
from stook.output.template import template
from stook.overview import Source, overview
from stook.profile import load_profile
from stook.progress import Progress, silent
from stook.report import Report
from stook.search.searching import Filters, Results
from stook.service import Service
from stook.store.worker import Query
from stook.submit import graphs
from stook.submit.lookups import load_lookup
from stook.submit.submission import UNNAMED, File, Submission, inputs
from stook.system_user import system_user
from stook.validate.engines import Engine, available

QueryFormat = Literal["json", "xml", "csv", "tsv", "turtle", "ntriples", "jsonld"]

_QUERY_TYPES: dict[str | None, tuple[str | None, str | None]] = {
    None: ("application/sparql-results+json", "text/turtle"),
    "json": ("application/sparql-results+json", "application/ld+json"),
    "xml": ("application/sparql-results+xml", "application/rdf+xml"),
    "csv": ("text/csv", None),
    "tsv": ("text/tab-separated-values", None),
    "turtle": (None, "text/turtle"),
    "ntriples": (None, "application/n-triples"),
    "jsonld": (None, "application/ld+json"),
}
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
        self.geome = Geome(self._service)
        """Projects and expeditions."""

    @property
    def _folder(self) -> Folder:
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
        keep_last_good: bool | None = None,
        engine: Engine | None = None,
        encoding: str | None = None,
        progress: Progress = silent,
    ) -> Report:
        """The files together replace the source. Faults in them are in the report, not raised."""
        loaded = load_profile(os.fspath(profile))
        if loaded.files.configuration:
            raise UsageError(_FOR_AN_EXPEDITION)
        if source is None and not loaded.spec.source:
            raise UsageError(f"files of the profile {loaded.name} do not name their source: give --source")
        submission = Submission(
            inputs(files, self._limits, encoding),
            loaded,
            UNNAMED if source is None else checked_source_name(source),
            self._limits,
            available(engine),
            allow_shrink,
            _about(
                title=title, description=description, provider=provider, licence=licence, keep_last_good=keep_last_good
            ),
            progress,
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
        if loaded.files.configuration:
            if source:
                raise UsageError(_FOR_AN_EXPEDITION)
            network = None if loaded.files.is_bundled else loaded.files.specs[0][0]
            return self.geome.validate(files, network=network, engine=engine, encoding=encoding, progress=progress)
        name = UNNAMED if source is None else checked_source_name(source)
        submission = Submission(
            found,
            loaded,
            name,
            self._limits,
            available(engine),
            allow_shrink,
            progress=progress,
            scheduler=self._service.settings.scheduler,
        )
        return submit.validate(self._folder if self._service.exists else None, submission)

    def load_lookup(self, name: str, file: File, *, encoding: str | None = None) -> Report:
        """Replaces a code list, such as `wiews`, with the one in a file."""
        return load_lookup(self._folder, name, inputs(file, self._limits, encoding)[0])

    def template(self, profile: File, *, project: str | None = None) -> bytes:
        """An xlsx file for a provider to fill in: for GEOME, by a project's configuration if one is named."""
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
        keep_last_good: bool | None = None,
    ) -> None:
        """Adds a source to harvest, or changes one. Nothing is fetched yet. `every` is an interval such as "7d"."""
        loaded = load_profile(os.fspath(profile))
        options = {"sets": [sets] if isinstance(sets, str) else list(sets), "metadata_prefix": metadata_prefix}
        feed = planned_feed(
            name,
            loaded,
            url,
            kind,
            every,
            {**options, "observation_units": observation_units, "token_variable": token_variable},
        )
        about = _about(
            title=title, description=description, provider=provider, licence=licence, keep_last_good=keep_last_good
        )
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
        keep_last_good: bool | None = None,
    ) -> str:
        """Adds the source that a FAIDARE descriptor describes, and returns its name."""
        about = _about(
            title=title, description=description, provider=provider, licence=licence, keep_last_good=keep_last_good
        )
        options = {"observation_units": observation_units, "token_variable": token_variable}
        return add_described(self._folder, Path(file), name=name, url=url, every=every, options=options, about=about)

    def remove_source(self, name: str, *, purge: bool = False) -> int:
        """Returns how many records went with it. A rollback undoes this for a time, unless `purge` is given."""
        return self._service.remove_source(name, system_user(), purge)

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
        with self._folder.viewing() as ledger:
            return resources.document(ledger, source, key).jsonld()

    def query(self, sparql: str, *, format: QueryFormat | None = None) -> str:
        """The answer as text: by default SPARQL JSON for SELECT and ASK, and Turtle for the other forms."""
        if format not in _QUERY_TYPES:
            raise UsageError(f"{format!r} is not a format for answers")
        return self._service.answer(Query(sparql, *_QUERY_TYPES[format])).body.decode()

    def select(self, sparql: str) -> list[dict[str, str]]:
        """The rows of a SELECT query, each value as plain text. An unbound variable is left out."""
        answer = json.loads(self._service.answer(Query(sparql, _QUERY_TYPES["json"][0], None)).body)
        if "results" not in answer:
            raise UsageError("select takes a SELECT query; use query for ASK")
        return [{name: term["value"] for name, term in row.items()} for row in answer["results"]["bindings"]]

    def search(self, text: str = "", *, filters: Filters | None = None, page: int = 1, size: int = 20) -> Results:
        """`filters` gives, for any facet, the values of which a hit must have one."""
        chosen = {name: [values] if isinstance(values, str) else values for name, values in (filters or {}).items()}
        return self._service.searcher().search(text, chosen, page, size)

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
        return self._service.rollback(source, to, system_user())

    def recheck(
        self, source: str, *, profile: File | None = None, engine: Engine | None = None, progress: Progress = silent
    ) -> Report:
        """Runs a profile's shapes, as they are now, over what a source holds. Changes nothing."""
        with self._folder.reading() as ledger:
            loaded = load_profile(os.fspath(profile)) if profile else current_profile(ledger, source)
            return recheck(ledger, source, loaded, available(engine), progress)

    def export(self, source: str | None = None, *, format: dumps.DumpFormat = "nquads") -> Iterator[bytes]:
        """A source, or the whole hub, in pieces that together are one file."""
        if format not in dumps.DUMP_TYPES:
            raise UsageError(f"{format!r} is not a format for exports")
        with self._folder.viewing() as ledger:
            if source:
                sources.get(ledger, source)
            yield from dumps.dump(ledger, source, format)

    def check(self, *, progress: Progress = silent) -> list[str]:
        """Compares the published generation with the ledger. Returns what is wrong: nothing, if all is well."""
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
            publish.rebuild(self._folder, base_url, title and tidy(title)[:], progress)

    def backup(self, file: File) -> None:
        """Writes the ledger and the accounts to one file. The hub may be in use meanwhile."""
        self._service.require_hub()
        back_up(self._folder, Path(file))

    def restore(self, file: File, *, progress: Progress = silent) -> None:
        """Makes this hub, which must not exist yet, from a backup."""
        with closing(Folder(self._service.path)) as folder:
            restore(Path(file), folder, self._limits, progress)

    def close(self) -> None:
        self._service.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


def _about(**given: str | bool | None) -> dict[str, str | bool]:
    return {
        name: tidy(value)[:] if isinstance(value, str) else value for name, value in given.items() if value is not None
    }
