"""JSON values to records: name each key's field, reaching into objects for dotted spellings."""

from collections.abc import Iterable, Iterator

from stook.model.findings import Finding, Level, quoted
from stook.model.values import Json, JsonObject
from stook.read.columns import UnknownFields
from stook.read.content import too_large
from stook.read.json_text import Repeated, Value
from stook.read.records import Input, Item, Layout, Record, folded

_USUAL_SIZE = 1000
"""The characters that are reckoned for a record whose text was not kept."""


def read_json(values: Iterable[Value | Finding], file: Input, layout: Layout) -> Iterator[Item]:
    binding = JsonBinding(file, layout)
    for value in values:
        if isinstance(value, Finding):
            yield value
        else:
            yield from binding.items(value, file.name)


class JsonBinding:
    """Makes records of JSON objects. It remembers what each key means, and names an unknown one only once."""

    def __init__(self, file: Input, layout: Layout) -> None:
        self._file, self._layout = file, layout
        self._containers = {name[:at] for name in layout.fields for at, c in enumerate(name) if c == "."}
        self._meanings: dict[str, tuple[str | None, bool]] = {}
        self._unknown = UnknownFields(layout)
        self._faults: list[Finding] = []

    def items(self, value: Value, file: str) -> Iterator[Item]:
        record = Record(file, value.line, {}, {}, len(value.text) or _USUAL_SIZE)
        record.text = value.text if "\n" in value.text else None
        if isinstance(value.data, dict):
            columns: dict[str, str] = {}
            record.columns = columns
            self._bind(value.data, "", record, columns)
        else:
            self._fault(record, "not-a-record", f"{quoted(value.text)} stands where an object should.")
        record.findings = tuple(self._faults)
        self._faults.clear()
        yield from self._unknown.take_findings()
        yield record

    def _bind(self, data: JsonObject, prefix: str, record: Record, columns: dict[str, str]) -> None:
        if isinstance(data, Repeated):
            self._fault(record, "repeated-field", f"{quoted(data.key)} is given twice.", prefix + data.key)
        for key, value in data.items():
            name = prefix + key
            field, is_container = self._meanings.get(name) or self._meaning(name, record.line)
            if not (field or is_container):
                self._ignore(name, value, record)
            if value is None:
                continue
            if is_container:
                value = self._descend(value, name, record, columns)
            if field and value != "" and value != []:
                self._put(field, name, value, record, columns)

    def _descend(self, value: Json, name: str, record: Record, columns: dict[str, str]) -> list[Json]:
        """Binds the objects in a value, and returns the rest."""
        members = value if isinstance(value, list) else [value]
        for member in members:
            if isinstance(member, dict):
                self._bind(member, name + ".", record, columns)
        rest = [member for member in members if member not in (None, "") and not isinstance(member, dict)]
        if rest and self._meanings[name][0] is None:
            if self._layout.unknown_level is Level.MESSAGE:
                self._ignore(name, rest, record)
            elif self._layout.report_unknown:
                message = f"{name} {quoted(str(rest[0]))} should be an object; left out."
                self._fault(record, "bad-format", message, name, Level.WARNING)
        return rest

    def _put(self, field: str, name: str, value: Json, record: Record, columns: dict[str, str]) -> None:
        earlier = record.values.get(field)
        if earlier is None:
            record.values[field] = list(value) if isinstance(value, list) else value
            columns[field] = name
        elif earlier != value:
            # Both go to the shapes, which know whether the field may have two values.
            record.values[field] = _as_list(earlier)
            record.values[field] += _as_list(value)

    def _meaning(self, name: str, line: int) -> tuple[str | None, bool]:
        if len(self._meanings) >= self._file.limits.max_columns:
            raise too_large(self._file, "max_columns", "The number of different keys", line)
        field = self._layout.field_for(name)
        # Among exact names, a key "a.b" may stand beside a field "a" that takes its objects whole.
        is_taken_whole = self._layout.exact and field in self._layout.nested
        meaning = self._meanings[name] = field, folded(name) in self._containers and not is_taken_whole
        return meaning

    def _ignore(self, name: str, value: Json, record: Record) -> None:
        """Notes an unknown key to be named. Where such keys are expected, one with no value is not worth that."""
        if self._layout.unknown_level is Level.WARNING or value not in (None, "", [], {}):
            self._unknown.note(name, record.file, record.line)

    def _fault(
        self, record: Record, code: str, message: str, field: str | None = None, level: Level = Level.ERROR
    ) -> None:
        self._faults.append(Finding(level, code, message, record.file, record.line, field=field))


def _as_list(value: Json) -> list[Json]:
    return value if isinstance(value, list) else [value]
