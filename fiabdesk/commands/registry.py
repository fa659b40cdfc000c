"""Commands by name, each imported when it is first wanted, which keeps start-up short."""

import importlib
from collections.abc import Iterator, Mapping
from typing import Any

from fiabdesk.commands.declaration import Command


class Registry(Mapping[str, Command[Any]]):
    """`homes` says where each command is declared, as "package.module.NAME"."""

    def __init__(self, homes: Mapping[str, str]) -> None:
        self.homes = dict(homes)

    def __getitem__(self, name: str) -> Command[Any]:
        module, _dot, attribute = self.homes[name].rpartition(".")
        return getattr(importlib.import_module(f"fiabdesk.{module}"), attribute)

    def __contains__(self, name: object) -> bool:
        return name in self.homes

    def __iter__(self) -> Iterator[str]:
        return iter(self.homes)

    def __len__(self) -> int:
        return len(self.homes)

    def __or__(self, other: "Registry") -> "Registry":
        return Registry(self.homes | other.homes)
