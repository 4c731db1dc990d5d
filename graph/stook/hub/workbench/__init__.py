"""The workbench: any shapes over what a hub holds, with the results that pySHACL gives on its export."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

from stook.hub.service import Service
from stook.hub.workbench.batches import Batches
from stook.hub.workbench.contents import HubContents
from stook.hub.workbench.findings import Findings
from stook.hub.workbench.store import store_of, store_results
from stook.hub.workbench.store_order import StoreOrder
from stook.model.addresses import rebased
from stook.model.errors import ProfileError, UsageError
from stook.model.progress import Progress
from stook.pipeline.report import Counts, FindingLog, Report
from stook.pipeline.report.shapes import ShapeRun, ShapesReport
from stook.profile import Profile
from stook.profile.shacl.engines import Engine, Result
from stook.profile.shacl.outside import OutsideShapes, read_shapes
from stook.profile.shacl.planning import PlannedShape, ShapesPlan, plan
from stook.read import Input
from stook.storage.generations import Generation
from stook.storage.kept_profiles import current_profile


@dataclass(frozen=True)
class Workbench:
    service: Service
    engine: Engine
    progress: Progress
    traced: Collection[str] | None = None
    """The sources whose files, lines and columns may be named; None for all."""

    def run(self, files: Sequence[Input], sources: Sequence[str]) -> ShapesReport:
        """Without sources, over all that is public. The caller answers for any private source that it names."""
        if not files:
            raise UsageError("give at least one file of shapes")
        outside = read_shapes(files)
        with self.service.folder.snapshot() as (ledger, generation):
            return self._report(outside, HubContents(ledger, sources), generation, is_profile=False)

    def recheck(self, source: str, profile: Profile | None = None) -> Report:
        """Runs a profile's shapes, by default the source's own as they are now, over what the source holds."""
        with self.service.folder.snapshot() as (ledger, generation):
            profile = profile or current_profile(ledger, source)
            contents = HubContents(ledger, [source], with_catalog=False)
            shapes = replace(profile.shapes, triples=rebased(profile.shapes.triples, contents.base))
            found = self._report(OutsideShapes(profile.name, shapes), contents, generation, is_profile=True)
        return Report(found.status, found.counts, found.findings, profile.name, source, base_url=found.base_url)

    def _report(
        self, outside: OutsideShapes, contents: HubContents, generation: Generation, *, is_profile: bool
    ) -> ShapesReport:
        planned, limits = plan(outside.shapes, outside.name, outside.remarks), self.service.limits
        read = sum(source.records for source in contents.checked)
        findings = Findings(outside.shapes, planned.graph, contents, limits, self.traced, is_profile)
        results = self._results(outside, planned, contents, generation)
        log = FindingLog(finding for some in results for finding in findings.of(some))
        return ShapesReport(
            status="validated",
            counts=Counts(read, read - len(findings.rejected), len(findings.rejected)),
            findings=log,
            profile=outside.name,
            source=next(iter(contents.named)) if len(contents.named) == 1 else None,
            base_url=contents.base,
            shapes=[_shape_run(each) for each in planned.shapes],
            remarks=outside.remarks,
        )

    def _results(
        self, outside: OutsideShapes, planned: ShapesPlan, contents: HubContents, generation: Generation
    ) -> Iterator[list[Result]]:
        """The store comes first, since it is there that shapes are refused or stopped."""
        if in_store := [each for each in planned.shapes if each.in_store]:
            with store_of(contents, generation) as store:
                order = StoreOrder(
                    store=store,
                    name=outside.name,
                    shapes=planned.for_store(),
                    planned=in_store,
                    prefixes=outside.prefixes,
                    scope=contents.scope,
                    limits=self.service.limits,
                )
                yield from store_results(order, self.progress)
        try:
            yield from Batches(planned, contents, self.engine).results(self.progress)
        except ProfileError as error:
            raise ProfileError(str(error), outside.name) from None


def _shape_run(planned: PlannedShape) -> ShapeRun:
    if not planned.in_store:
        return ShapeRun(planned.name, "batches", "")
    return ShapeRun(planned.name, "both" if planned.in_batches else "store", "; ".join(dict.fromkeys(planned.reasons)))
