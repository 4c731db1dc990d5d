"""The network, its projects and their expeditions, as the ledger holds them."""

import json
import re
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, fields, replace
from typing import Literal, TypeVar, get_args

from stook.accounts.accounts import Account
from stook.federations.geome.configuration import Configuration, ConfigurationText, resolved
from stook.federations.geome.profiles import bundled_network, configured_files
from stook.model.errors import NotFoundError, UsageError
from stook.model.system_user import public_name
from stook.model.values import Json, JsonObject
from stook.profile import Profile, compile_profile
from stook.storage.ledger.connection import Ledger, now, setting

Visibility = Literal["anyone", "project members", "expedition members"]

_LONGEST_TEXT = 10_000
_NUMBER = re.compile(r"[1-9][0-9]{0,17}")
_PROJECT_CODE = re.compile(r"[A-Za-z][A-Za-z0-9_-]{0,48}")


@dataclass(frozen=True)
class Project:
    code: str
    title: str = ""
    description: str = ""
    public: bool = True
    configuration: str = field(default="", repr=False)
    """Its own JSON, which supplements the network's; empty if it has none."""
    id: int = 0
    created: str = ""
    modified: str = ""


@dataclass(frozen=True)
class Expedition:
    code: str
    source: str
    """The source that holds its records: the project's code, a dot, and its own."""
    title: str = ""
    visibility: Visibility = "anyone"
    metadata: dict[str, str] = field(default_factory=dict)
    owner: str = ""
    project: int = 0
    id: int = 0
    created: str = ""
    modified: str = ""


Row = TypeVar("Row", Project, Expedition)


@dataclass(frozen=True)
class ProjectContext:
    """A project in its network. It need not be saved yet."""

    network: ConfigurationText
    project: Project

    @property
    def configuration(self) -> Configuration:
        return resolved(self.network, self._own_configuration)

    @property
    def profile(self) -> Profile:
        return compile_profile(configured_files(self.network, self._own_configuration))

    @property
    def is_private(self) -> bool:
        return not self.project.public

    def is_seen_by(self, account: Account | None) -> bool:
        return not self.is_private or self._has_insider(account)

    def _has_insider(self, account: Account | None) -> bool:
        """Whether the account sees it even while it is private."""
        return account is not None and (account.is_admin or self.project.id in account.projects)

    def is_written_by(self, account: Account | None) -> bool:
        """Whether the account administers the project or the hub."""
        return account is not None and (account.is_admin or account.projects.get(self.project.id, False))

    def with_expedition(self, expedition: Expedition) -> "ExpeditionContext":
        return ExpeditionContext(self.network, self.project, expedition)

    @property
    def _own_configuration(self) -> ConfigurationText | None:
        text = self.project.configuration
        return ConfigurationText(f"the configuration of {self.project.code}", text) if text else None


@dataclass(frozen=True)
class ExpeditionContext(ProjectContext):
    """An expedition in its project. What is asked about privacy and rights is answered for the expedition."""

    expedition: Expedition

    @property
    def is_private(self) -> bool:
        return super().is_private or self.expedition.visibility != "anyone"

    def _has_insider(self, account: Account | None) -> bool:
        if self.expedition.visibility == "expedition members":
            return self.is_written_by(account)
        return self.is_written_by(account) or super()._has_insider(account)

    def is_written_by(self, account: Account | None) -> bool:
        """Whether the account is an administrator, or made the expedition."""
        is_owner = account is not None and self.expedition.source in account.sources
        return is_owner or super().is_written_by(account)


def network_of(ledger: Ledger) -> ConfigurationText:
    text = setting(ledger, "network")
    return ConfigurationText("the hub's network", text) if text else bundled_network()


def all_projects(ledger: Ledger) -> list[ProjectContext]:
    network = network_of(ledger)
    return [ProjectContext(network, project) for project in _projects(ledger)]


def private_numbers(ledger: Ledger) -> set[int]:
    return {row[0] for row in ledger.execute("SELECT id FROM private_projects")}


def all_expeditions(ledger: Ledger, project: int | None = None) -> list[ExpeditionContext]:
    """Those of one project, or of all."""
    if project is None:
        return _in_their_projects(ledger, _expeditions(ledger))
    return _in_their_projects(ledger, _expeditions(ledger, "WHERE project = ?", project))


def removed_expeditions(ledger: Ledger, project: ProjectContext) -> list[ExpeditionContext]:
    """Those that can still be brought back."""
    found = _expeditions(ledger, "WHERE project = ?", project.project.id, table="removed_expeditions")
    return [project.with_expedition(each) for each in found]


def find(ledger: Ledger, project: str | int) -> ProjectContext | None:
    """A project is named by its number, or by its code in any case."""
    name = str(project)
    if _NUMBER.fullmatch(name):
        found = _projects(ledger, "WHERE id = ?", int(name))
    elif _PROJECT_CODE.fullmatch(name):
        found = _projects(ledger, "WHERE code = ? COLLATE NOCASE", name)
    else:
        return None
    return ProjectContext(network_of(ledger), found[0]) if found else None


def get(ledger: Ledger, project: str | int) -> ProjectContext:
    if found := find(ledger, project):
        return found
    raise missing(project)


def find_expedition(ledger: Ledger, project: str | int, code: str) -> ExpeditionContext | None:
    context = find(ledger, project)
    return of_source(ledger, source_name(context.project, code)) if context else None


def missing(project: str | int, expedition: str | None = None) -> NotFoundError:
    if expedition:
        return NotFoundError(f"there is no expedition {expedition} in project {project}")
    return NotFoundError(f"there is no project {project}")


def of_source(ledger: Ledger, source: str) -> ExpeditionContext | None:
    found = _in_their_projects(ledger, _expeditions(ledger, "WHERE source = ?", source))
    return found[0] if found else None


def of_expedition(ledger: Ledger, number: int) -> ExpeditionContext | None:
    found = _in_their_projects(ledger, _expeditions(ledger, "WHERE id = ?", number))
    return found[0] if found else None


def source_name(project: Project, code: str) -> str:
    return f"{project.code}.{code}"


def new_project(code: str) -> Project:
    if not _PROJECT_CODE.fullmatch(code):
        raise UsageError(f"{code!r} cannot be a project's code: use a letter, then up to 48 letters, digits, _ or -")
    return Project(code, title=code)


def new_expedition(project: Project, code: str, owner: str) -> Expedition:
    if not re.fullmatch(r"[A-Za-z0-9_-]{4,50}", code):
        raise UsageError(f"{code!r} cannot be an expedition's code: use 4 to 50 letters, digits, _ or -")
    return Expedition(code, source_name(project, code), title=code, owner=public_name(owner))


def changed(row: Row, **given: Json) -> Row:
    """A copy that has those of the given values that are not None."""
    values = {name: value for name, value in given.items() if value is not None}
    for name in values.keys() & {"title", "description", "metadata"}:
        if len(str(values[name])) > _LONGEST_TEXT:
            raise UsageError(f"the {name} is over the limit of {_LONGEST_TEXT:,} characters")
    if values.get("visibility", "anyone") not in get_args(Visibility):
        raise UsageError(f"visibility is one of: {', '.join(get_args(Visibility))}")
    return replace(row, **values)


def check_metadata(metadata: Mapping[str, str], configuration: Configuration) -> None:
    for each in configuration.expedition_metadata_properties:
        value = metadata.get(each.name, "")
        allowed = {"LIST": each.values, "BOOLEAN": ("true", "false")}.get(each.type)
        if each.required and not value.strip():
            raise UsageError(f"an expedition of this project needs the metadata {each.name!r}")
        if value and allowed is not None and (value.lower() if each.type == "BOOLEAN" else value) not in allowed:
            raise UsageError(f"the metadata {each.name!r} is one of: {', '.join(allowed)}")


def save(ledger: Ledger, row: Row) -> Row:
    """Returns it with its number."""
    row = replace(row, created=row.created or now(), modified=now())
    values = {name: json.dumps(value) if isinstance(value, dict) else value for name, value in asdict(row).items()}
    insert = f"INSERT OR REPLACE INTO {_table(type(row))} ({', '.join(values)}) VALUES (:{', :'.join(values)})"
    return replace(row, id=ledger.execute(insert, values | {"id": row.id or None}).lastrowid or 0)


def _in_their_projects(ledger: Ledger, expeditions: list[Expedition]) -> list[ExpeditionContext]:
    contexts = {number: get(ledger, number) for number in {each.project for each in expeditions}}
    return [contexts[each.project].with_expedition(each) for each in expeditions]


def _projects(ledger: Ledger, where: str = "", *values: object) -> list[Project]:
    found = (Project(**row) for row in _rows(ledger, Project, f"projects {where}", values))
    return [replace(project, public=bool(project.public)) for project in found]


def _expeditions(ledger: Ledger, where: str = "", *values: object, table: str = "expeditions") -> list[Expedition]:
    rows = _rows(ledger, Expedition, f"{table} {where}", values)
    return [Expedition(**row | {"metadata": json.loads(row["metadata"])}) for row in rows]


def _rows(ledger: Ledger, kind: type[Row], selection: str, values: tuple[object, ...]) -> list[JsonObject]:
    names = [each.name for each in fields(kind)]
    found = ledger.execute(f"SELECT {', '.join(names)} FROM {selection} ORDER BY id", values)
    return [dict(zip(names, row, strict=True)) for row in found]


def _table(kind: type) -> str:
    return "projects" if kind is Project else "expeditions"
