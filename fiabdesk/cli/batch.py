"""Commands and scripts, run on a file with no window."""

import re
import sys
from collections.abc import Iterator
from dataclasses import asdict, replace
from itertools import chain
from pathlib import Path
from typing import Any

from fiabdesk.cli import output
from fiabdesk.cli.options import Output, Source
from fiabdesk.commands import grammar
from fiabdesk.commands.conventions import FileConventions
from fiabdesk.commands.declaration import Call, Command
from fiabdesk.commands.options import Options
from fiabdesk.diagram.file import is_diagram
from fiabdesk.language import _, labelled, ngettext
from fiabdesk.notes import Note, warning
from fiabdesk.project import file
from fiabdesk.project.catalogue import COMMANDS, after, after_example, logged, new_project
from fiabdesk.project.examples import EXAMPLE
from fiabdesk.project.jobs import Job
from fiabdesk.project.model import Project, Study
from fiabdesk.project.reports import REPORT
from fiabdesk.project.scripts import RUN, RunOptions, Script
from fiabdesk.project.sheets import NEW_SHEET, USE
from fiabdesk.project.transfers import OPEN, with_readings
from fiabdesk.refusal import Refusal, UsageError
from fiabdesk.results.as_text import note_text
from fiabdesk.results.result import Result
from fiabdesk.worksheet.column import Kind
from fiabdesk.worksheet.reading.choices import Reading


def run_command(command: Command[Any], words: list[str]) -> None:
    if command is RUN:
        return _run_script(*grammar.parse(words, RunOptions, Source, FileConventions, Output))
    if command is REPORT:
        return _report(words)
    source, options, conventions, wanted = _parsed(command, words, FileConventions, Output)
    if source.data is None and source.example is None and command.needs_data:
        raise UsageError(_("Name a data file after the command, or an example with --example."))
    before = _load(source, conventions)
    project = after(before, Call(command, options))
    # What a saved project's log said is old news; what reading a data file said is not.
    since = len(before.log) if source.data and file.is_project(Path(source.data)) else 0
    if len(project.studies) > len(before.studies):
        return output.give_results(results(project, since), project, wanted)
    notes = [note for step in project.log[since:] for note in step.notes]
    if (
        not command.needs_data
        and project.sheets == before.sheets
        and project.diagrams == before.diagrams
    ):
        return output.give_notes(notes, wanted)
    if project.diagrams != before.diagrams:
        return output.give_diagram(project, wanted)
    return output.give_sheet(notes, project, wanted)


def _parsed(command: Command[Any], words: list[str], *more: type[Options]) -> list[Any]:
    """The source, the command's options, then `more`.

    The first bare word is the data file, unless the command needs none or an example is named.
    """
    if command.needs_data and not any(word.lower().startswith("--example") for word in words):
        return grammar.parse(words, Source, command.options, *more)
    options, source, *others = grammar.parse(words, command.options, Source, *more)
    return [source, options, *others]


def _report(words: list[str]) -> None:
    """Of a project's results, or of an example's. As elsewhere, its file may follow --out."""
    words = [re.sub("^--out(?==|$)", "--file", word) for word in words]
    source, options = _parsed(REPORT, words)
    project = (
        after_example(Project(), source.example)
        if source.example
        else _load(source, FileConventions())
    )
    if options.result:
        project = replace(project, studies=tuple(map(project.study, options.result)))
    if not project.studies:
        raise Refusal(
            _("There is no result to report. Name a .fiab project, or give --out to an analysis.")
        )
    wanted = Output(
        out=str(options.path), title=options.title, author=options.author, page=options.page
    )
    output.write_results(results(project), project, wanted, options.path)


def _run_script(
    options: RunOptions, source: Source, conventions: FileConventions, wanted: Output
) -> None:
    path = Path(options.script)
    if file.is_project(path):
        project = file.load(path).project
    else:
        script = Script.read(path)
        given = source.data is not None or source.example is not None
        project = Project() if not given and script.brings_data else _load(source, conventions)
        if given and script.brings_data:
            script = _on_other_data(script, project)
        project = script.play(project)
    if project.studies:
        output.give_results(results(project), project, wanted)
    else:
        output.give_sheet([note for step in project.log for note in step.notes], project, wanted)


def _on_other_data(script: Script, project: Project) -> Script:
    """The user's file takes the place of the script's own."""
    script, skipped = script.for_other_data(project.sheet.name)
    if skipped:
        text = ngettext(
            "Line {lines} of the script edits particular rows of its own data, and was skipped.",
            "Lines {lines} of the script edit particular rows of its own data, and were skipped.",
            len(skipped),
        )
        note = warning("edits-skipped", text.format(lines=", ".join(map(str, skipped))))
        print(note_text(note), file=sys.stderr)
    return script


def _load(source: Source, conventions: FileConventions) -> Project:
    if source.example is not None:
        return after(Project(), EXAMPLE(name=source.example))
    if source.data is None:
        return after(Project(), NEW_SHEET(name=new_project().sheet.name))
    call = OPEN(file=source.data, **asdict(conventions))
    if is_diagram(call.options.path):
        return after(Project(), call)
    if not file.is_project(call.options.path):
        return logged(call, with_readings(Project(), [_first_with_data(call.options.read())]))
    project = file.load(call.options.path).project
    if source.use_diagram is not None:
        project = after(project, COMMANDS["use-diagram"](name=source.use_diagram))
    first = next((sheet for sheet in project.sheets if sheet.rows), project.sheet)
    chosen = first if conventions.sheet is None else project.sheet_named(conventions.sheet, "sheet")
    return project if chosen is project.sheet else after(project, USE(name=chosen.name))


def _first_with_data(readings: Iterator[Reading]) -> Reading:
    """A workbook may open with a sheet of notes."""
    first = next(readings)
    for reading in chain([first], readings):
        if any(column.kind is not Kind.TEXT and len(column) for column in reading.sheet.columns):
            return reading
    return first


def results(project: Project, since: int = 0) -> dict[Study, Result]:
    """The results of the steps from `since` on, each with what the commands before it said."""
    studies = {study.number: study for study in project.studies}
    found = {}
    said: list[Note] = []
    for step in project.log[since:]:
        said += step.notes
        if step.study in studies:
            outcome = Job.of(studies[step.study], project).run()
            if isinstance(outcome, Refusal):
                if len(studies) > 1 and not since:
                    place = _("Result {number}").format(number=step.study)
                    raise Refusal(labelled(place, outcome.message))
                raise outcome
            found[studies[step.study]] = replace(outcome, notes=[*said, *outcome.notes])
        if step.study is not None:
            said = []
    return found
