"""Runs shapes over a few things at a time, each batch with what those things link to."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import chain

from stook.hub.workbench.contents import HubContents, thing_of
from stook.model import terms
from stook.model.limits import MIB
from stook.model.progress import Progress
from stook.model.terms import TYPE, TermText
from stook.profile.shacl.engines import Engine, Result, validator
from stook.profile.shacl.planning import ShapesPlan, Targets, marker

_BATCH_CHARACTERS = 2 * MIB
_THINGS_REMEMBERED = 4096
_BATCH = "<urn:stook:batch>"


@dataclass
class _Batch:
    things: set[str] = field(default_factory=set)
    triples: list[str] = field(default_factory=list)
    focus: dict[tuple[TermText, TermText], None] = field(default_factory=dict)
    """Each focus node, after the marker of a shape that targets it."""
    linked: set[TermText] = field(default_factory=set)
    """The nodes that the shapes may look into next."""
    size: int = 0


@dataclass(frozen=True)
class Batches:
    plan: ShapesPlan
    contents: HubContents
    engine: Engine

    def results(self, progress: Progress) -> Iterator[list[Result]]:
        if not self._targets:
            return
        validate = validator(self.plan.for_batches(), self.engine)
        for batch in self._batches(progress):
            if batch.focus:
                self._add_linked(batch)
                focus = [f"{_BATCH} {shape} {node} .\n" for shape, node in batch.focus]
                yield validate("".join([*batch.triples, *focus, self._subclasses]))

    @cached_property
    def _targets(self) -> dict[TermText, Targets]:
        """By their shapes' markers."""
        return {marker(number): each.targets for number, each in enumerate(self.plan.shapes) if each.in_batches}

    @cached_property
    def _subclasses(self) -> str:
        return self.contents.subclass_triples()

    @cached_property
    def _by_class(self) -> dict[TermText, list[TermText]]:
        """The markers of the shapes that target each class, or one above it."""
        below = defaultdict(set)
        for narrow, _, broad in terms.split(self._subclasses):
            below[broad].add(narrow)
        markers = defaultdict(list)
        for shape, targets in self._targets.items():
            classes, waiting = set[TermText](), set(targets.classes)
            while waiting:
                classes |= waiting
                waiting = {narrow for broad in waiting for narrow in below[broad]} - classes
            for each in classes:
                markers[each].append(shape)
        return dict(markers)

    @cached_property
    def _by_predicate(self) -> dict[TermText, list[TermText]]:
        markers = defaultdict(list)
        for shape, targets in self._targets.items():
            for predicate in targets.subjects_of:
                markers[predicate].append(shape)
        return dict(markers)

    @cached_property
    def _predicates(self) -> set[TermText]:
        return {TYPE, *self.plan.reach.predicates, *self._by_predicate}

    @cached_property
    def _named(self) -> set[tuple[TermText, TermText]]:
        named = ((shape, node) for shape, targets in self._targets.items() for node in targets.nodes)
        return {(shape, node) for shape, node in named if self.contents.scope.admits(node)}

    @cached_property
    def _about(self) -> Callable[[str], str]:
        """Batch after batch links to the same taxa and countries."""
        return lru_cache(_THINGS_REMEMBERED)(self.contents.about)

    def _batches(self, progress: Progress) -> Iterator[_Batch]:
        """A node that a shape names is checked in a last batch, and there alone."""
        total = sum(source.records for source in self.contents.checked)
        batch, things = _Batch(), chain(self.contents.checked_records(), self.contents.checked_things())
        for done, (thing, triples) in enumerate(things, 1):
            self._add(batch, thing, triples, is_checked=True)
            if batch.size > _BATCH_CHARACTERS:
                yield batch
                batch = _Batch()
                progress("Checking", min(done, total), total)
        yield batch
        last = _Batch(focus=dict.fromkeys(sorted(self._named)))
        self._fetch(last, (node for _, node in self._named))
        yield last

    def _add(self, batch: _Batch, thing: str, triples: str, is_checked: bool) -> None:
        batch.things.add(thing)
        batch.size += len(triples)
        followed, by_predicate = self.plan.reach.followed, self._by_predicate
        for line in self._wanted(triples):
            subject, predicate, value = line.split(" ", 2)
            batch.triples.append(line + " .\n")
            if predicate in followed:
                batch.linked.add(value)
            if is_checked and (predicate == TYPE or predicate in by_predicate):
                self._note_focus(batch, subject, predicate, value)

    def _wanted(self, triples: str) -> list[str]:
        """The lines that some shape looks at."""
        lines = triples.split(" .\n")[:-1]
        if self.plan.reach.is_closed:
            return lines
        predicates = self._predicates
        return [line for line in lines if line.split(" ", 2)[1] in predicates]

    def _note_focus(self, batch: _Batch, subject: TermText, predicate: TermText, value: TermText) -> None:
        by_class = self._by_class.get(value, []) if predicate == TYPE else []
        for shape in by_class + self._by_predicate.get(predicate, []):
            if (shape, subject) not in self._named:
                batch.focus[shape, subject] = None

    def _add_linked(self, batch: _Batch) -> None:
        for _ in range(self.plan.reach.steps):
            linked, batch.linked = batch.linked, set()
            self._fetch(batch, linked)

    def _fetch(self, batch: _Batch, nodes: Iterable[TermText]) -> None:
        things = {thing_of(node, self.contents.base) for node in nodes if node.startswith("<")}
        for thing in things - batch.things:
            self._add(batch, thing, self._about(thing), is_checked=False)
