"""The network, its projects and their expeditions, as the ledger holds them."""

import json
import re
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, fields, replace
from typing import Any, Literal, TypeVar, get_args

from stook.accounts.accounts import Account
from stook.federations.geome.configuration import Configuration, ConfigurationText, resolved
from stook.federations.geome.profiles import bundled_network, configured_files
from stook.model.errors import NotFoundError, UsageError
from stook.model.system_user import public_name
from stook.profile import Profile, compile_profile
from stook.storage.ledger.connection import Ledger, now, setting

Visibility = Literal["anyone", "project members", "expedition members"]

_LONGEST_TEXT = 10_000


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
    """A project in its network, and perhaps one of its expeditions. Neither need be saved yet."""

    network: ConfigurationText
    project: Project
    expedition: Expedition | None = None

    @property
    def configuration(self) -> Configuration:
        return resolved(self.network, self._own)

    @property
    def profile(self) -> Profile:
        return compile_profile(configured_files(self.network, self._own))

    @property
    def is_private(self) -> bool:
        return not self.project.public or (self.expedition is not None and self.expedition.visibility != "anyone")

    def is_seen_by(self, account: Account | None) -> bool:
        return not self.is_private or self.has_insider(account)

    def has_insider(self, account: Account | None) -> bool:
        """Whether the account sees it even while it is private."""
        if self.is_written_by(account):
            return True
        is_member = account is not None and self.project.id in account.projects
        return is_member and not (self.expedition and self.expedition.visibility == "expedition members")

    def is_written_by(self, account: Account | None) -> bool:
        """A project by its administrator; an expedition also by whoever made it."""
        if account is None:
            return False
        owns = self.expedition is not None and self.expedition.source in account.sources
        return account.is_admin or owns or account.projects.get(self.project.id, False)

    @property
    def _own(self) -> ConfigurationText | None:
        text = self.project.configuration
        return ConfigurationText(f"the configuration of {self.project.code}", text) if text else None


def network_of(ledger: Ledger) -> ConfigurationText:
    text = setting(ledger, "network")
    return ConfigurationText("the hub's network", text) if text else bundled_network()


def all_projects(ledger: Ledger) -> list[ProjectContext]:
    network = network_of(ledger)
    return [ProjectContext(network, replace(each, public=bool(each.public))) for each in _rows(ledger, Project)]


def private_numbers(ledger: Ledger) -> set[int]:
    return {row[0] for row in ledger.execute("SELECT id FROM private_projects")}


def all_expeditions(ledger: Ledger, project: int | None = None) -> list[ProjectContext]:
    projects = {each.project.id: each for each in all_projects(ledger)}
    chosen = (each for each in _rows(ledger, Expedition) if project in (None, each.project))
    return [replace(projects[each.project], expedition=each) for each in chosen]


def find(ledger: Ledger, project: str | int, expedition: str | None = None) -> ProjectContext | None:
    """A project is named by its code or its number."""
    matching = (
        each
        for each in all_projects(ledger)
        if str(project).lower() in (each.project.code.lower(), str(each.project.id))
    )
    found = next(matching, None)
    if found is None or expedition is None:
        return found
    source = f"{found.project.code}.{expedition}"
    return of_source(ledger, source)


def get(ledger: Ledger, project: str | int, expedition: str | None = None) -> ProjectContext:
    if found := find(ledger, project, expedition):
        return found
    raise missing(project, expedition)


def missing(project: str | int, expedition: str | None) -> NotFoundError:
    if expedition:
        return NotFoundError(f"there is no expedition {expedition} in project {project}")
    return NotFoundError(f"there is no project {project}")


def of_source(ledger: Ledger, source: str) -> ProjectContext | None:
    return _with(ledger, _rows(ledger, Expedition, "WHERE source = ?", source))


def of_expedition(ledger: Ledger, number: int) -> ProjectContext | None:
    return _with(ledger, _rows(ledger, Expedition, "WHERE id = ?", number))


def new_project(code: str) -> Project:
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_-]{0,48}", code):
        raise UsageError(f"{code!r} cannot be a project's code: use a letter, then up to 48 letters, digits, _ or -")
    return Project(code, title=code)


def new_expedition(project: Project, code: str, owner: str) -> Expedition:
    if not re.fullmatch(r"[A-Za-z0-9_-]{4,50}", code):
        raise UsageError(f"{code!r} cannot be an expedition's code: use 4 to 50 letters, digits, _ or -")
    return Expedition(code, f"{project.code}.{code}", title=code, owner=public_name(owner))


def changed(row: Row, **given: Any) -> Row:
    """With the values that are not None."""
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


def _with(ledger: Ledger, found: list[Expedition]) -> ProjectContext | None:
    return replace(get(ledger, found[0].project), expedition=found[0]) if found else None


def _rows(ledger: Ledger, kind: type[Row], where: str = "", *values: object) -> list[Row]:
    names = [each.name for each in fields(kind)]
    found = ledger.execute(f"SELECT {', '.join(names)} FROM {_table(kind)} {where} ORDER BY id", values)
    rows = [dict(zip(names, row, strict=True)) for row in found]
    return [kind(**row | ({"metadata": json.loads(row["metadata"])} if "metadata" in row else {})) for row in rows]


def _table(kind: type) -> str:
    return "projects" if kind is Project else "expeditions"
