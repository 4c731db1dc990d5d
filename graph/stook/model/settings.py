"""What a hub says of itself. Each setting is read from the environment as STOOK_<NAME>; see docs/settings.md."""

import os
from dataclasses import dataclass, field, fields
from typing import Self


@dataclass(frozen=True)
class Settings:
    admin_email: str = ""
    logo: str = ""
    colour: str = ""
    front_text: str = ""
    log_level: str = "info"
    scheduler: str = ""
    store_user: str = ""
    store_password: str = field(default="", repr=False)
    store_update_url: str = ""
    store_graph_url: str = ""
    naan: str = "99999"
    shoulder: str = ""
    ezid_url: str = ""
    ezid_user: str = ""
    ezid_password: str = field(default="", repr=False)

    @classmethod
    def from_environment(cls) -> Self:
        names = {each.name: f"STOOK_{each.name.upper()}" for each in fields(cls)}
        return cls(**{name: os.environ[variable] for name, variable in names.items() if os.environ.get(variable)})
