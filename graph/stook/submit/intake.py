"""Takes a submission's records onto the stage, and decides whether it can be published."""

from collections.abc import Iterable

from stook.findings import Finding, Level
from stook.judge import Bench
from stook.ledger.stage import Difference, Stage
from stook.report import Counts, FindingLog
from stook.submit.batches import judged
from stook.submit.recognition import other_profile_hints
from stook.submit.rules import SpanningRules
from stook.submit.submission import Submission

_SMALLEST_GUARDED_SOURCE = 100


class Intake:
    def __init__(self, submission: Submission, stage: Stage, compare: bool) -> None:
        """`compare` says whether to work out what would change in the source."""
        self.submission = submission
        self.findings = FindingLog()
        self.aborted = False
        self.difference = Difference()
        self._accepted = self._rejected = 0
        self._take(stage, compare)
        if not self._accepted:
            self._note(self._nothing_acceptable())
        if compare and not self.aborted:
            self.difference = stage.difference()
            self._note(self._too_much_removed())

    @property
    def counts(self) -> Counts:
        difference = Difference() if self.aborted else self.difference
        return Counts(self._accepted + self._rejected, self._accepted, self._rejected, *difference)

    def _take(self, stage: Stage, keep_documents: bool) -> None:
        submission = self.submission
        bench = Bench(submission.profile, submission.source, submission.engine, submission.limits, keep_documents)
        rules = SpanningRules(submission.profile, stage)
        for item in judged(submission.items(), bench):
            if isinstance(item, Finding):
                self._note([item])
                continue
            accepted, findings = rules.admit(*item)
            self._note(item[1].findings + findings)
            self._accepted += accepted
            self._rejected += not accepted
            if (read := self._accepted + self._rejected) % 1000 == 0:
                submission.progress("Checking", read, None)

    def _note(self, findings: Iterable[Finding]) -> None:
        for finding in findings:
            self.aborted = self.aborted or finding.level is Level.FATAL
            self.findings.append(finding)

    def _nothing_acceptable(self) -> Iterable[Finding]:
        files = self.submission.files
        if not self.aborted:
            message = "No record is acceptable." if self._rejected else "There are no records."
            yield Finding(Level.FATAL, "no-records", message, files[0].name if len(files) == 1 else None)
        yield from other_profile_hints(files, self.submission.profile)

    def _too_much_removed(self) -> Iterable[Finding]:
        _, changed, unchanged, removed = self.difference
        held = changed + unchanged + removed
        if held >= _SMALLEST_GUARDED_SOURCE and removed > held / 2 and not self.submission.allow_shrink:
            message = (
                f"This would remove {removed:,} of the {held:,} records of {self.submission.source}. "
                "If that is meant, submit it again with --allow-shrink."
            )
            yield Finding(Level.FATAL, "source-would-shrink", message)
