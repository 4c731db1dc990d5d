"""Takes a submission's records onto the stage, and decides whether it can be published."""

from collections import Counter
from collections.abc import Iterable
from itertools import chain

from stook.findings import Finding, Level
from stook.judge import Bench
from stook.judge.lookups import Lookups
from stook.ledger import lookups, sources
from stook.ledger.sources import SourceEntry
from stook.ledger.stage import Difference, Stage
from stook.normalise.text import tidy
from stook.read import Deletion
from stook.report import Counts, FindingLog
from stook.submit.batches import judged
from stook.submit.memory import Memory
from stook.submit.recognition import with_hint
from stook.submit.rules import SpanningRules
from stook.submit.submission import Rules, Submission

_SMALLEST_GUARDED_SOURCE = 100


class Intake:
    def __init__(self, submission: Submission, stage: Stage, compare: bool) -> None:
        """`compare` says whether to work out what would change in the source."""
        self.submission = submission
        self.findings = FindingLog()
        self.aborted = False
        self.difference = Difference()
        self._accepted = self._rejected = 0
        self._lacking = Counter(dict.fromkeys(submission.profile.recommended.values(), 0))
        self._take(stage, compare)
        if self._accepted or self._rejected:
            self._note(self._lists_not_loaded())
        if not (self._accepted or submission.is_visit or self.aborted) and (submission.files or not submission.partial):
            self._note(self._nothing_acceptable())
        if self._rejected and submission.all_or_nothing:
            self._note([Finding(Level.FATAL, "no-records", "Records were rejected, so none is uploaded.")])
        if compare and not self.aborted:
            self.difference = stage.difference(submission.partial)
            held = sources.find(stage.ledger, submission.source)
            self._note(self._profile_changed(held))
            self._note(self._too_much_removed(held.records if held else 0))

    @property
    def counts(self) -> Counts:
        difference = Difference() if self.aborted else self.difference
        return Counts(self._accepted + self._rejected, self._accepted, self._rejected, *difference)

    @property
    def completeness(self) -> dict[str, float]:
        return sources.completeness(self._lacking, self._accepted)

    def _take(self, stage: Stage, keep_documents: bool) -> None:
        submission = self.submission
        profile, loaded = submission.profile, self._lookups(stage)
        bench = Bench(profile, submission.source, submission.engine, submission.limits, keep_documents, loaded)
        rules: Rules = (submission.rules or SpanningRules)(submission, stage)
        items = chain(submission.remarks, [submission.refusal] if submission.refusal else rules.items())
        for item in judged(items, bench, Memory(stage, bench), submission.scheduler):
            if isinstance(item, Finding):
                self._note([item])
                continue
            if isinstance(item, Deletion):
                stage.withdraw(tidy(item.key)[:])
                continue
            accepted, findings = rules.admit(*item)
            self._note(item[1].findings + findings)
            self._lacking.update(item[1].lacking.split() if accepted else ())
            self._accepted += accepted
            self._rejected += not accepted
            if (read := self._accepted + self._rejected) % 1000 == 0:
                submission.progress("Checking", read, None)
        self._note(rules.finish())

    def _lookups(self, stage: Stage) -> Lookups:
        wanted = sorted({lookup.list for lookup in self.submission.profile.lookups.values()})
        loaded = {name: codes for name in wanted if (codes := lookups.codes(stage.ledger, name))}
        self._unloaded = [name for name in wanted if name not in loaded]
        return loaded

    def _lists_not_loaded(self) -> Iterable[Finding]:
        for name in self._unloaded:
            message = f"No {name} list is loaded, so only the form of its codes was checked. See `stook lookup load`."
            yield Finding(Level.MESSAGE, "lookup-not-loaded", message)

    def _note(self, findings: Iterable[Finding]) -> None:
        for finding in findings:
            if finding.level is Level.FATAL:
                self.aborted = True
                finding = with_hint(finding, self.submission.files, self.submission.profile)
            self.findings.append(finding)

    def _nothing_acceptable(self) -> Iterable[Finding]:
        files = self.submission.files
        if not self.aborted:
            message = "No record is acceptable." if self._rejected else "There are no records."
            yield Finding(Level.FATAL, "no-records", message, files[0].name if len(files) == 1 else None)

    def _profile_changed(self, held: SourceEntry | None) -> Iterable[Finding]:
        new = self.submission.profile.name
        if held and held.profile != new:
            message = (
                f"{held.name} was a source of the profile {held.profile}, and these files make it one of {new}. "
                "A rollback undoes that."
            )
            yield Finding(Level.WARNING, "profile-changed", message)

    def _too_much_removed(self, held: int) -> Iterable[Finding]:
        removed = self.difference.removed
        if held >= _SMALLEST_GUARDED_SOURCE and removed > held / 2 and not self.submission.allow_shrink:
            message = (
                f"This would remove {removed:,} of the {held:,} records of {self.submission.source}. "
                "If that is meant, submit it again with --allow-shrink."
            )
            yield Finding(Level.FATAL, "source-would-shrink", message)
