"""The kind of command that works on the whole project."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from fiabdesk.commands.declaration import Command
from fiabdesk.commands.options import O
from fiabdesk.notes import Note
from fiabdesk.project.model import Project


class Done(NamedTuple):
    project: Project
    notes: tuple[Note, ...] = ()
    study: int | None = None  # one that the command began


@dataclass(frozen=True, eq=False)
class Action(Command[O]):
    perform: Callable[[O, Project], Done]
    quiet: bool = False
