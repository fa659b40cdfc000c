"""Every command, by name, and the step from one project to the next."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

from fiabdesk import analyses, operations
from fiabdesk.commands import grammar
from fiabdesk.commands.declaration import Analysis, Call, Command, Operation
from fiabdesk.commands.options import guess_notes
from fiabdesk.language import _
from fiabdesk.notes import Note
from fiabdesk.project import examples, sheets
from fiabdesk.project.action import Action, Done
from fiabdesk.project.model import Project, Step, Study
from fiabdesk.refusal import UsageError

_ALL: Iterable[Command[Any]] = chain(
    *analyses.RELIABILITY,
    operations.GRID,
    (sheets.OPEN, examples.EXAMPLE, sheets.NEW_SHEET, sheets.USE),
)
COMMANDS = {command.name: command for command in _ALL}


def command_named(name: str) -> Command[Any]:
    if name.lower() not in COMMANDS:
        raise grammar.unknown(_("There is no command {name}."), name, COMMANDS)
    return COMMANDS[name.lower()]


def call_of(words: Sequence[str]) -> Call:
    if not words:
        raise UsageError(_("Type a command, or help to list them."))
    command = command_named(words[0])
    return Call(command, grammar.parse(words[1:], command.options)[0])


def after(project: Project, call: Call) -> Project:
    """The project once the command is done and logged. An analysis is only begun."""
    command, options = call.command, call.options.guessed(project.sheet)
    guesses = tuple(guess_notes(call.options, options))
    call = Call(command, options)
    if isinstance(command, Analysis):
        study = Study(project.next_number, project.sheet.key, call)
        done = Done(project.with_study(study), study=study.number)
    elif isinstance(command, Operation):
        sheet, message = command.apply(options, project.sheet)
        done = Done(project.with_sheet(sheet), (Note(command.name, message),) if message else ())
    else:
        assert isinstance(command, Action)
        done = command.perform(options, project)
    return logged(call, done._replace(notes=guesses + done.notes))


def logged(call: Call, done: Done) -> Project:
    quiet = isinstance(call.command, Operation | Action) and call.command.quiet
    step = Step(grammar.line_of(call), done.notes, done.study, quiet)
    return replace(done.project, log=(*done.project.log, step))


def after_example(project: Project, name: str) -> Project:
    """The project with an example loaded and its analyses begun."""
    project = after(project, examples.EXAMPLE(name=name))
    for line in examples.EXAMPLES[name].commands:
        command, options = call_of(grammar.split(line))
        project = after(project, Call(command, options.guessed(project.sheet)))
    return project


def new_project() -> Project:
    return after(Project(), Call(sheets.NEW_SHEET, sheets.NewOptions.ready_to_type(Project())))
