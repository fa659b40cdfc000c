"""The components of the data bank, and their file. docs/maintenance.md describes it."""

import json
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

from fiabdesk import storage
from fiabdesk.commands.laws import Values, given_life
from fiabdesk.language import _, quoted
from fiabdesk.refusal import Refusal, reading, writing
from fiabdesk.results.names import law_text
from fiabdesk.stats.laws import NamedLaw
from fiabdesk.worksheet.words import fold

VERSION = 1
_FORMAT = "fiabdesk-bank"


class Component(NamedTuple):
    name: str
    law: str
    given: Values
    unit: str = ""
    source: str = ""
    conditions: str = ""
    date: str = ""  # ISO

    @property
    def life(self) -> NamedLaw:
        return given_life(self.law, self.given)

    @property
    def described(self) -> str:
        return law_text(self.law, dict(self.given)) + f" ({self.unit})" * bool(self.unit)

    def matches(self, query: str) -> bool:
        text = fold(" ".join((self.name, self.described, self.source, self.conditions, self.date)))
        return all(word in text for word in fold(query).split())


def location() -> Path:
    """Beside the window's settings, unless FIABDESK_BANK names a file, as a team may."""
    if named := os.environ.get("FIABDESK_BANK"):
        return Path(named)
    settings = os.environ.get("APPDATA" if os.name == "nt" else "XDG_CONFIG_HOME")
    return Path(settings or Path.home() / ".config") / "FiabDesk" / "bank.json"


def load() -> list[Component]:
    path = location()
    if not path.exists():
        return []
    with reading(path):
        content = path.read_bytes()
    try:
        stored = json.loads(content)
        if stored["format"] == _FORMAT and stored["version"] <= VERSION:
            return [_component(each) for each in stored["components"]]
    except (ValueError, LookupError, TypeError, AttributeError, Refusal):
        pass
    message = _(
        "The data bank {file} is damaged, or was saved by a newer FiabDesk. Restore it, move it "
        "aside, or update FiabDesk."
    )
    raise Refusal(message.format(file=path))


def _component(stored: dict[str, Any]) -> Component:
    texts = {key: str(value) for key, value in stored.items() if key != "given"}
    component = Component(
        given=tuple((name, float(value)) for name, value in stored["given"].items()), **texts
    )
    given_life(component.law, component.given)
    return component


def named(name: str) -> Component:
    for component in load():
        if fold(component.name) == fold(name):
            return component
    raise Refusal(
        _("The data bank has no {name}. The command bank lists what it has.").format(
            name=quoted(name)
        )
    )


def change(added: Iterable[Component] = (), removed: Iterable[str] = ()) -> int:
    """It says how many were replaced. The former file stays beside it, as undo cannot reach."""
    kept, new = ({fold(each.name): each for each in part} for part in (load(), added))
    gone, path = {*map(fold, removed)}, location()
    components = [
        each._asdict() | {"given": dict(each.given)}
        for key, each in sorted((kept | new).items())
        if key not in gone
    ]
    with writing(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists():
            storage.write(path.with_suffix(".previous.json"), path.read_bytes())
    storage.write(
        path,
        json.dumps(
            {"format": _FORMAT, "version": VERSION, "components": components}, indent=1
        ).encode(),
    )
    return len(kept.keys() & new.keys())
