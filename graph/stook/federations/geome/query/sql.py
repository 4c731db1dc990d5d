"""A query's tree as SQL. Every value and name from the query is bound.

The condition is tested on the queried entity outer-joined with the others that it names, so SQL's logic of nulls
applies. Where one of its clauses matches few records, the indexes supply those as candidates, and no others are tested.
"""

import json
from collections.abc import Sequence
from typing import NamedTuple

from stook.federations.geome.cells import words_of
from stook.federations.geome.configuration.model import Attribute, Configuration, Entity
from stook.federations.geome.projects import Expedition
from stook.federations.geome.query.syntax import (
    ColumnName,
    Combination,
    Expeditions,
    Node,
    Projects,
    Test,
    WordSearch,
    refusal,
)
from stook.model.findings import quoted
from stook.profile.normalise.typed import comparable, typed
from stook.storage.index.analysis import terms_of
from stook.storage.ledger.connection import Ledger

_FEW = 1000
"""With fewer candidates than this, testing each is quicker than a scan."""
_LAST_CHARACTER = "\U0010ffff"
_OF_EXPEDITION = (
    "(SELECT value FROM expeditions x, json_each(json_set(x.metadata, '$.expeditionCode', x.code,"
    " '$.expeditionTitle', x.title, '$.projectId', '' || x.project)) WHERE x.id = q.expedition AND key = {})"
)


class Target(NamedTuple):
    entity: Entity | None
    """None for the expedition."""
    attribute: Attribute


def add_functions(ledger: Ledger) -> None:
    ledger.create_function("folded", 1, lambda text: text and text.casefold(), deterministic=True)
    ledger.create_function("has_word", 3, _has_word, deterministic=True)


def as_comparable(text: str, attribute: Attribute) -> float | str | None:
    """None if the text is not of the attribute's type. Whole numbers can be compared with any number."""
    kind = attribute.data_type.replace("INTEGER", "FLOAT")
    return comparable(typed(text, type=kind, formats=attribute.data_format))


class Translation:
    def __init__(
        self, ledger: Ledger, configuration: Configuration, alias: str, condition: Node, visible: Sequence[Expedition]
    ) -> None:
        self._ledger, self._configuration, self._visible = ledger, configuration, visible
        self._queried, self._condition = configuration.by_alias[alias], condition
        self._values: dict[str, object] = {}
        self._joins: dict[str, str] = {}

    def matching(self, most: int, skip: int) -> list[int]:
        where = self._tested(self._condition)
        _, few = self._candidates(self._condition)
        start = f"({few}) c CROSS JOIN entries q ON q.record = c.record" if few else "entries q"
        visible = self._among([each.id for each in self._visible])
        return self._numbers(
            f"SELECT DISTINCT q.record FROM {start} {' '.join(self._joins.values())}"
            f" WHERE q.entity = {self._bound(self._queried.concept_alias)}"
            f" AND +q.expedition IN {visible} AND ({where})"
            f" ORDER BY q.local, q.expedition LIMIT {self._bound(most)} OFFSET {self._bound(skip)}"
        )

    def reaches(self, alias: str) -> bool:
        entity = self._configuration.by_alias.get(alias)
        return entity is not None and self._way(self._queried, entity) is not None

    def related(self, alias: str, records: list[int]) -> list[int]:
        """Those of another entity that belong to the records and fit the condition."""
        where = self._tested(self._condition)
        needed = dict(self._joins)
        table = self._joined(self._configuration.by_alias[alias])
        joins, self._joins = " ".join(self._joins.values()), needed
        return self._numbers(
            f"SELECT DISTINCT {table}.record FROM json_each({self._bound(json.dumps(records))}) p"
            f" CROSS JOIN entries q ON q.record = p.value {joins}"
            f" WHERE {table}.record NOTNULL AND ({where}) ORDER BY {table}.local, {table}.expedition"
        )

    def _tested(self, node: Node) -> str:
        if isinstance(node, Combination):
            members = [f"({self._tested(member)})" for member in node.members]
            return f"NOT {members[0]}" if node.operator == "NOT" else f" {node.operator} ".join(members)
        if isinstance(node, Projects | Expeditions):
            return f"+q.expedition IN {self._expeditions(node)}"
        if isinstance(node, Test):
            target = self._target(node.column)
            field, test = self._comparison(node, target.attribute)
            return test.format(self._cell(target, field))
        sought = _sought(node)
        if node.column:
            cell = self._cell(self._target(node.column), "text")
            return " AND ".join(f"has_word({cell}, {self._bound(low)}, {self._bound(high)})" for low, high in sought)
        lineage = map(self._joined, self._configuration.lineage(self._queried)) if sought else ()
        return " OR ".join(f"({' AND '.join(self._has(table, *word) for word in sought)})" for table in lineage) or "1"

    def _has(self, table: str, low: str, high: str) -> str:
        if low == high:
            return f"EXISTS (SELECT 1 FROM words WHERE word = {self._bound(low)} AND record = {table}.record)"
        return f"+ifnull({table}.record, 0) IN ({self._with_word(low, high)})"

    def _with_word(self, low: str, high: str) -> str:
        return f"SELECT record FROM words WHERE word BETWEEN {self._bound(low)} AND {self._bound(high)}"

    def _comparison(self, test: Test, attribute: Attribute) -> tuple[str, str]:
        """The field of the cell that is compared, and the comparison with {} in its place."""
        if test.operator == "exists":
            return "text", "{} NOTNULL"
        if test.operator == "like":
            return "text", f"folded({{}}) LIKE {self._bound(test.value.casefold())} ESCAPE '\\'"
        if test.operator in ("=", "<>") or attribute.data_type in ("STRING", "BOOLEAN"):
            return "text", f"{{}} {test.operator} {self._bound(test.value)}"
        value = as_comparable(test.value, attribute)
        if value is None:
            raise refusal(
                test.column.at,
                f"{attribute.column} is of the type {attribute.data_type}, and {quoted(test.value)} is not",
            )
        return "typed", f"{{}} {test.operator} {self._bound(value)}"

    def _cell(self, target: Target, field: str) -> str:
        name = self._bound(target.attribute.column)
        if target.entity is None:
            return _OF_EXPEDITION.format(name)
        return f"(SELECT {field} FROM cells WHERE record = {self._joined(target.entity)}.record AND name = {name})"

    def _target(self, column: ColumnName) -> Target:
        alias, dot, name = column.name.partition(".")
        if (dot and alias == "Expedition") or column.name in ("expeditionCode", "projectId"):
            return Target(None, Attribute(column=name or alias))
        for entity in (self._queried, *self._configuration.entities):
            if alias == entity.concept_alias or not dot:
                attribute = entity.columns.get(name or alias)
                if attribute and self.reaches(entity.concept_alias):
                    return Target(entity, attribute)
        raise refusal(column.at, f"there is no column {quoted(column.name)}")

    def _candidates(self, node: Node) -> tuple[int, str]:
        """How many records may match at most, and a query for them: none, unless they are few."""
        if isinstance(node, Combination):
            options = [self._candidates(member) for member in node.members] if node.operator != "NOT" else [(_FEW, "")]
            return min(options) if node.operator == "AND" else _union(options)
        if isinstance(node, Projects | Expeditions):
            among, alias = self._expeditions(node), self._bound(self._queried.concept_alias)
            return self._counted(f"SELECT record FROM child_entries WHERE expedition IN {among} AND entity = {alias}")
        target = self._target(node.column) if node.column else None
        if target and target.entity is None:
            return _FEW, ""
        holders = [target.entity] if target and target.entity else self._configuration.lineage(self._queried)
        if isinstance(node, WordSearch):
            each_word = (
                [self._reached(self._with_word(*word), entity) for entity in holders] for word in _sought(node)
            )
            return min(map(_union, each_word), default=(_FEW, ""))
        assert target
        field, test = self._comparison(node, target.attribute)
        hits = f"SELECT record FROM cells WHERE name = {self._bound(target.attribute.column)} AND {test.format(field)}"
        return self._reached(hits, holders[0])

    def _reached(self, hits: str, entity: Entity) -> tuple[int, str]:
        """The queried entity's records that belong to hits of some entity."""
        alias, last = self._bound(entity.concept_alias), "t"
        joins = [f"({hits}) h CROSS JOIN entries t ON t.record = h.record AND t.entity = {alias}"]
        for step in self._way(entity, self._queried) or ():
            joins.append(f"CROSS {self._join(f'{last}t', step, last, entity)}")
            last, entity = f"{last}t", step
        return self._counted(f"SELECT {last}.record AS record FROM {' '.join(joins)}")

    def _counted(self, query: str) -> tuple[int, str]:
        (count,) = self._numbers(f"SELECT count(*) FROM ({query} LIMIT {_FEW})")
        return count, query if count < _FEW else ""

    def _joined(self, entity: Entity) -> str:
        """The name of an entity's table in the join, which gains what it lacks on the way there."""
        table, last = "q", self._queried
        for step in self._way(self._queried, entity) or ():
            name = f"e{list(self._configuration.by_alias).index(step.concept_alias)}"
            self._joins.setdefault(name, f"LEFT {self._join(name, step, table, last)}")
            table, last = name, step
        return table

    def _join(self, table: str, entity: Entity, known: str, known_entity: Entity) -> str:
        is_child = entity.parent_entity == known_entity.concept_alias
        entries = "child_entries" if is_child else "entries"
        link = f"{table}.parent = {known}.local" if is_child else f"{table}.local = {known}.parent"
        return (
            f"JOIN {entries} {table} ON {link} AND {table}.expedition = {known}.expedition"
            f" AND {table}.entity = {self._bound(entity.concept_alias)}"
        )

    def _way(self, start: Entity, end: Entity) -> list[Entity] | None:
        """The steps up to the common ancestor, and down from it."""
        up, down = ([each.concept_alias for each in self._configuration.lineage(entity)] for entity in (start, end))
        common = next((alias for alias in up if alias in down), None)
        steps = up[1 : up.index(common) + 1] + down[: down.index(common)][::-1] if common else None
        return None if steps is None else [self._configuration.by_alias[alias] for alias in steps]

    def _expeditions(self, node: Projects | Expeditions) -> str:
        if isinstance(node, Projects):
            return self._among([each.id for each in self._visible if each.project in node.numbers])
        return self._among([each.id for each in self._visible if each.code in node.codes])

    def _among(self, numbers: list[int]) -> str:
        return f"(SELECT value FROM json_each({self._bound(json.dumps(numbers))}))"

    def _bound(self, value: object) -> str:
        name = f"v{len(self._values)}"
        self._values[name] = value
        return f":{name}"

    def _numbers(self, query: str) -> list[int]:
        return [row[0] for row in self._ledger.execute(query, self._values)]


def _union(options: list[tuple[int, str]]) -> tuple[int, str]:
    if not all(query for _, query in options):
        return _FEW, ""
    return min(sum(count for count, _ in options), _FEW - 1), " UNION ALL ".join(query for _, query in options)


def _sought(node: WordSearch) -> list[tuple[str, str]]:
    """For each word, the first and the last term that match it. Punctuation alone matches none."""
    sought = []
    for word in node.words:
        terms = [(stem, stem) for stem in terms_of(word, "en")] or [("", "")]
        if word.endswith("*") and (plain := terms_of(word)):
            terms[-1] = plain[-1], plain[-1] + _LAST_CHARACTER
        sought += terms
    return sought


def _has_word(text: str | None, low: str, high: str) -> bool | None:
    return None if text is None else any(low <= word <= high for word in words_of(text))
