"""Where records were collected. A record has the coordinates of its nearest ancestor that has those columns."""

import json
from collections.abc import Sequence

from stook.federations.geome.configuration.model import LATITUDE, LONGITUDE, Configuration, Entity
from stook.profile.normalise.typed import point
from stook.storage.ledger.connection import Ledger

CountedPoint = tuple[float, float, int]
"""A latitude, a longitude, and how many records lie there."""


def position(latitude: str, longitude: str) -> tuple[float, float] | None:
    """None unless the two cells are a place on earth."""
    if point(latitude, longitude) is None:
        return None
    return float(latitude), float(longitude)


def points(ledger: Ledger, configuration: Configuration, entity: Entity, records: Sequence[int]) -> list[CountedPoint]:
    lineage = configuration.lineage(entity)
    steps = next((index for index, each in enumerate(lineage) if {LATITUDE, LONGITUDE} <= each.columns.keys()), None)
    if steps is None:
        return []
    joins = "".join(
        f" CROSS JOIN entries e{step + 1} ON e{step + 1}.entity = ?"
        f" AND e{step + 1}.local = e{step}.parent AND e{step + 1}.expedition = e{step}.expedition"
        for step in range(steps)
    )
    ancestors = [each.concept_alias for each in lineage[1 : steps + 1]]
    rows = ledger.execute(
        f"SELECT y.text, x.text, sum(n) FROM (SELECT e{steps}.record AS holder, count(*) AS n FROM json_each(?) found"
        f" CROSS JOIN entries e0 ON e0.record = found.value{joins} GROUP BY holder)"
        " CROSS JOIN cells y ON y.record = holder AND y.name = ?"
        " CROSS JOIN cells x ON x.record = holder AND x.name = ? GROUP BY y.text, x.text",
        (json.dumps(records), *ancestors, LATITUDE, LONGITUDE),
    )
    return [(*place, count) for latitude, longitude, count in rows if (place := position(latitude, longitude))]
