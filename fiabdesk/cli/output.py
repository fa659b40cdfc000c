"""What the shell prints, and the file that --out writes."""

import json
import sys
from pathlib import Path

from fiabdesk.cli.options import Output
from fiabdesk.diagram.file import is_diagram
from fiabdesk.language import _
from fiabdesk.notes import Note
from fiabdesk.project import diagrams, file
from fiabdesk.project.model import Project
from fiabdesk.project.transfers import export_notes
from fiabdesk.refusal import Refusal
from fiabdesk.results.as_json import result_json
from fiabdesk.results.as_text import note_text, result_text
from fiabdesk.results.result import Result
from fiabdesk.results.table import Day, Field, Table
from fiabdesk.worksheet.column import Column, Kind
from fiabdesk.worksheet.writing import csv_text, write_sheet


def give_results(results: list[Result], project: Project, wanted: Output) -> None:
    if wanted.out is not None:
        _write_results(results, project, Path(wanted.out))
    if not wanted.json:
        print("\n\n\n".join(map(result_text, results)))
    elif len(results) == 1:
        print(json.dumps(result_json(results[0])))
    else:
        each = list(map(result_json, results))
        print(json.dumps({**each[-1], "results": each}))


def _write_results(results: list[Result], project: Project, path: Path) -> None:
    if file.is_project(path):
        return file.save(project, path)
    figures = [figure for result in results for figure in result.figures]
    if not figures:
        raise Refusal(_("This result has no graph."), "out")
    from fiabdesk.gui import screen

    screen.check_libraries("offscreen")
    from fiabdesk.gui.graphs.pictures import save_without_window

    return save_without_window(figures[0], path)


def give_sheet(notes: list[Note], project: Project, wanted: Output) -> None:
    """The sheet goes to the file, or else to standard output; the notes never mix with it."""
    sheet = project.sheet
    if wanted.out is not None and file.is_project(Path(wanted.out)):
        file.save(project, Path(wanted.out))
    else:
        notes = list(dict.fromkeys([*notes, *export_notes(sheet)]))
        if wanted.out is not None:
            write_sheet(sheet, Path(wanted.out))
    if wanted.json:
        names = [sheet.reference(index) for index in sheet.used]
        fields = [Field(name, name, _values(sheet.column(name))) for name in names]
        print(json.dumps(result_json(Result("", notes=notes, tables=[Table("sheet", "", fields)]))))
        return
    for note in notes:
        print(note_text(note), file=sys.stderr)
    if wanted.out is None:
        print(csv_text(sheet), end="")


def give_diagram(project: Project, wanted: Output) -> None:
    if wanted.out is None:
        print(diagrams.text(project))
    elif file.is_project(Path(wanted.out)):
        file.save(project, Path(wanted.out))
    elif is_diagram(Path(wanted.out)):
        diagrams.write(project, Path(wanted.out))
    else:
        raise Refusal(_("An edited diagram is written as a .json or .fiab file."), "out")


def _values(column: Column) -> list[object]:
    values = list(map(Day, column.values)) if column.kind is Kind.DATE else column.values.tolist()
    if column.remarks is None:
        return [None if value == "" else value for value in values]
    return [
        column.text(row, ".") if column.remarks[row] else value for row, value in enumerate(values)
    ]
