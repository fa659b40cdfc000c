"""The commands that open, make and choose worksheets."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

from fiabdesk.commands.conventions import FileConventions
from fiabdesk.commands.kinds import FilePath, Text
from fiabdesk.commands.options import Options, option, required
from fiabdesk.language import N_, _, ngettext, quoted
from fiabdesk.notes import Note, warning
from fiabdesk.project.action import Action, Done
from fiabdesk.project.model import Project
from fiabdesk.results.table import whole
from fiabdesk.worksheet.column import Column
from fiabdesk.worksheet.reading.choices import Reading
from fiabdesk.worksheet.reading.files import read_file
from fiabdesk.worksheet.sheet import Worksheet, worksheet


@dataclass(frozen=True, kw_only=True)
class OpenOptions(FileConventions):
    file: str = required(FilePath(), N_("File"), positional=True)

    def read(self) -> list[Reading]:
        return read_file(Path(self.file).expanduser(), self.choices())


def with_readings(project: Project, readings: Sequence[Reading]) -> Done:
    """The project with these sheets added, and the first of them current."""
    notes: list[Note] = []
    project = without_blank_sheet(project)
    for reading in readings:
        project = project.with_sheet(reading.sheet)
        notes += [size_note(project.sheet), *reading.notes]
        notes += [warning("ambiguous", str(question)) for question in reading.questions]
    return Done(replace(project, current=readings[0].sheet.key), tuple(notes))


def without_blank_sheet(project: Project) -> Project:
    """The first data take the place of the empty sheet that a new project starts with."""
    return Project() if project.is_blank else project


def size_note(sheet: Worksheet) -> Note:
    rows, columns = sheet.rows, len(sheet.used)
    text = _("Worksheet {name}: {rows}, {columns}.").format(
        name=quoted(sheet.name),
        rows=ngettext("{n} row", "{n} rows", rows).format(n=whole(rows)),
        columns=ngettext("{n} column", "{n} columns", columns).format(n=columns),
    )
    return Note("sheet", text)


@dataclass(frozen=True, kw_only=True)
class NewOptions(Options):
    name: str = required(Text(), N_("Name"), positional=True)
    column: tuple[str, ...] = option((), Text(), N_("Names of its columns"), many=True)

    @classmethod
    def ready_to_type(cls, project: Project) -> Self:
        name = _("Sheet {number}").format(number=len(project.sheets) + 1)
        return cls(name=name, column=("TBF", _("Censor")))


def _new(options: NewOptions, project: Project) -> Done:
    name = " ".join(options.name.split()) or NewOptions.ready_to_type(project).name
    return Done(project.with_sheet(worksheet(name, map(Column, options.column))))


@dataclass(frozen=True, kw_only=True)
class SheetOptions(Options):
    name: str = required(Text(), N_("Name"), positional=True)


def _use(options: SheetOptions, project: Project) -> Done:
    return Done(replace(project, current=project.sheet_named(options.name).key))


OPEN = Action(
    "open",
    N_("Open"),
    N_("Read a data file into new worksheets. The options settle what the reader cannot."),
    OpenOptions,
    lambda options, project: with_readings(project, options.read()),
)
NEW_SHEET = Action(
    "new-sheet", N_("New Worksheet"), N_("Add an empty worksheet."), NewOptions, _new, quiet=True
)
USE = Action(
    "use",
    N_("Use Worksheet"),
    N_("Choose the worksheet that the next commands work on."),
    SheetOptions,
    _use,
    quiet=True,
)
