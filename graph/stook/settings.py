"""What a hub says of itself. Each setting is read from the environment as STOOK_<NAME>; see docs/settings.md."""

import os
from dataclasses import dataclass, fields
from typing import Self


@dataclass(frozen=True)
class Settings:
    admin_email: str = ""

    @classmethod
    def from_environment(cls) -> Self:
        names = {field.name: f"STOOK_{field.name.upper()}" for field in fields(cls)}
        return cls(**{name: os.environ[variable] for name, variable in names.items() if os.environ.get(variable)})
