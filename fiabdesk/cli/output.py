"""What the shell prints, and the file that --out writes."""

import json
import sys
from collections.abc import Mapping
from pathlib import Path

from fiabdesk.cli.options import Output
from fiabdesk.diagram.file import is_diagram
from fiabdesk.language import _
from fiabdesk.notes import Note
from fiabdesk.project import diagrams, file
from fiabdesk.project.model import Project, Study
from fiabdesk.project.transfers import export_notes
from fiabdesk.refusal import Refusal
from fiabdesk.results.as_json import result_json
from fiabdesk.results.as_sheet import table_sheet
from fiabdesk.results.as_text import note_text, result_text
from fiabdesk.results.result import Result
from fiabdesk.results.table import Day, Field, Table
from fiabdesk.worksheet.column import Column, Kind
from fiabdesk.worksheet.sheet import Worksheet
from fiabdesk.worksheet.writing import csv_text, write_sheet


def give_results(studies: Mapping[Study, Result], project: Project, wanted: Output) -> None:
    results = list(studies.values())
    if wanted.out is not None:
        write_results(studies, project, wanted, Path(wanted.out))
    if not wanted.json:
        print("\n\n\n".join(map(result_text, results)))
    elif len(results) == 1:
        print(json.dumps(result_json(results[0])))
    else:
        each = list(map(result_json, results))
        print(json.dumps({**each[-1], "results": each}))


def write_results(
    studies: Mapping[Study, Result], project: Project, wanted: Output, path: Path
) -> None:
    if file.is_project(path):
        return file.save(project, path)
    if path.suffix.lower() == ".csv":
        return write_sheet(_main_table(studies, project), path)
    from fiabdesk.gui import screen

    screen.check_libraries("offscreen")
    from fiabdesk.gui.documents import files

    files.without_window()
    report = wanted.report(project, studies)
    if wanted.graph is None and path.suffix.lower() not in (".png", ".svg"):
        return files.write_report(report, path)
    figures = [figure for result in studies.values() for figure in result.figures]
    if (wanted.graph or 1) > len(figures):
        message = (
            _("The graphs are numbered from 1 to {n}.")
            if figures
            else _("This result has no graph.")
        )
        raise Refusal(message.format(n=len(figures)), "graph" if figures else "out")
    return files.write_figure(figures[(wanted.graph or 1) - 1], path, report.page)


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


def _main_table(studies: Mapping[Study, Result], project: Project) -> Worksheet:
    """The worksheet that the result makes, or else its longest table."""
    *_others, (study, result) = studies.items()
    if not result.shown_tables:
        raise Refusal(_("This result has no table."), "out")
    return project.sheet_by_key(study.product) or table_sheet(max(result.shown_tables, key=len))


def give_notes(notes: list[Note], wanted: Output) -> None:
    print(
        json.dumps(result_json(Result("", notes)))
        if wanted.json
        else "\n".join(map(note_text, notes))
    )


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
