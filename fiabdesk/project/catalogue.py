"""Every command, by name, and the step from one project to the next."""

from collections.abc import Sequence
from dataclasses import replace

from fiabdesk.analyses import ANALYSES
from fiabdesk.commands import grammar
from fiabdesk.commands.declaration import Analysis, Call, Change, Operation
from fiabdesk.commands.options import guess_notes
from fiabdesk.commands.registry import Registry
from fiabdesk.notes import Note
from fiabdesk.operations import OPERATIONS
from fiabdesk.project import examples, sheets
from fiabdesk.project.action import Action, Done
from fiabdesk.project.model import Project, Step, Study
from fiabdesk.worksheet.formulas.columns import updated

_ACTIONS = {
    "open": "transfers.OPEN",
    "save": "transfers.SAVE",
    "export": "transfers.EXPORT",
    "example": "examples.EXAMPLE",
    "new-sheet": "sheets.NEW_SHEET",
    "use": "sheets.USE",
    "rename-sheet": "sheets.RENAME",
    "duplicate-sheet": "sheets.DUPLICATE",
    "delete-sheet": "sheets.DELETE",
    **{
        f"{verb}-diagram": f"diagrams.{verb.upper()}"
        for verb in ("new", "use", "rename", "duplicate", "delete")
    },
    **{
        name: f"drawing.{name.partition('-')[0].upper()}"
        for name in (
            "block",
            "link",
            "unlink",
            "remove",
            "move",
            "tidy",
            "copies",
            "mission",
            "paste-blocks",
        )
    },
    "revise": "studies.REVISE",
    "store": "studies.STORE",
    "duplicate-result": "studies.DUPLICATE",
    "rename-result": "studies.RENAME",
    "delete-result": "studies.DELETE",
}
COMMANDS = (
    ANALYSES | OPERATIONS | Registry({name: f"project.{home}" for name, home in _ACTIONS.items()})
)


def call_of(words: Sequence[str]) -> Call:
    return grammar.read_call(words, COMMANDS)


def after(project: Project, call: Call) -> Project:
    """The project once the command is done and logged. An analysis is only begun."""
    command, options = call.command, call.options.guessed(project.sheet)
    guesses = tuple(guess_notes(call.options, options))
    call = Call(command, options)
    if command.name in ANALYSES:
        source = project.sheet if isinstance(command, Analysis) else project.diagram
        study = Study(project.next_number, source.key, call)
        done = Done(project.with_study(study), study=study.number)
    elif isinstance(command, Operation):
        done = _edited(project, command.name, command.apply(options, project.sheet))
    else:
        assert isinstance(command, Action)
        done = command.perform(options, project)
    if not done.project.sheets:  # a diagram came first
        done = done._replace(project=done.project.with_sheet(new_project().sheet))
    return logged(call, done._replace(notes=guesses + done.notes))


def _edited(project: Project, code: str, change: Change) -> Done:
    notes = [Note(code, change.message)] if change.message else []
    if change.sheet.key == project.current:
        return Done(project.with_sheet(updated(project.sheet, change.sheet)), tuple(notes))
    project = project.with_sheet(change.sheet)
    return Done(project, (*notes, sheets.size_note(project.sheet)))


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
