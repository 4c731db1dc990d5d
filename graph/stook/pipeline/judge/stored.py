"""Records that come from the ledger, and not from a file."""

from dataclasses import dataclass

from stook.model.limits import Limits
from stook.profile import Profile
from stook.profile.normalise.fields import Normalised
from stook.read import Record


@dataclass(slots=True)
class StoredRecord(Record):
    key: str = ""
    reading: bytes | None = None
    """Without one, its values are those that were kept after they had been normalised."""


def is_normalised(record: Record) -> bool:
    return isinstance(record, StoredRecord) and record.reading is None


def normalised(record: Record, profile: Profile, limits: Limits) -> Normalised:
    """Normalisers do not run twice on a value: degrees that are decimal by now would be read as minutes."""
    if not is_normalised(record):
        return profile.rules.normalise(record.values, limits.max_cell_characters)
    result = Normalised(values=dict(record.values))
    result.repairs += profile.rules.complete(result.values)
    return result
