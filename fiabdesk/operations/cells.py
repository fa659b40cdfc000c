"""What typing in the grid does."""

from dataclasses import dataclass

import numpy as np

from fiabdesk.commands.conventions import Conventions
from fiabdesk.commands.declaration import Change, Operation
from fiabdesk.commands.kinds import Block, ColumnName, Flag, Number, Text
from fiabdesk.commands.options import Options, option, required
from fiabdesk.language import N_
from fiabdesk.operations.spans import Rows, Spans, indices, place
from fiabdesk.worksheet import edits
from fiabdesk.worksheet.reading.cells import about
from fiabdesk.worksheet.reading.choices import Ambiguity
from fiabdesk.worksheet.sheet import MOST_ROWS, Worksheet, position, unused_name


@dataclass(frozen=True, kw_only=True)
class SetOptions(Conventions):
    column: str = required(ColumnName(), N_("Column"), positional=True)
    row: int = required(Number(least=1, most=MOST_ROWS, whole=True), N_("Row"), positional=True)
    cells: str = required(
        Block(), N_("Cells"), N_("Write \\t between columns and \\n between rows."), positional=True
    )
    names: bool = option(False, Flag(), N_("The first line holds column names"))


def _set(options: SetOptions, sheet: Worksheet) -> Change:
    first = place(sheet, options.column, "column")
    for index, cells in enumerate(edits.block_columns(options.cells), first):
        if options.names and (name := cells.pop(0)) and position(name) is None:
            others = [column.name for i, column in enumerate(sheet.columns) if i != index]
            sheet = edits.rename(sheet, index, unused_name(name, others))
        rows = options.row - 1 + np.arange(len(cells))
        try:
            sheet = edits.write(sheet, index, rows, cells, options.choices())
        except Ambiguity as doubt:
            raise about(sheet.reference(index), doubt) from None
    return Change(sheet)


@dataclass(frozen=True, kw_only=True)
class ClearOptions(Options):
    column: tuple[str, ...] = required(ColumnName(), N_("Columns"), many=True, positional=True)
    rows: Spans | None = option(None, Rows(), N_("Rows"), N_("All of them, if left out."))


def _clear(options: ClearOptions, sheet: Worksheet) -> Change:
    rows = indices(options.rows or [range(sheet.rows)], sheet.rows)
    for index in [place(sheet, name, "column") for name in options.column]:
        sheet = edits.clear(sheet, index, rows)
    return Change(sheet)


@dataclass(frozen=True, kw_only=True)
class NameOptions(Options):
    column: str = required(ColumnName(), N_("Column"), positional=True)
    name: str = required(Text(), N_("Name"), positional=True)


def _name(options: NameOptions, sheet: Worksheet) -> Change:
    return Change(edits.rename(sheet, place(sheet, options.column, "column"), options.name))


SET = Operation(
    "set",
    N_("Enter Cells"),
    N_("Enter a cell, or a block of cells that starts there."),
    SetOptions,
    _set,
    quiet=True,
)
CLEAR = Operation(
    "clear",
    N_("Clear Cells"),
    N_("Empty cells, without moving the others."),
    ClearOptions,
    _clear,
    quiet=True,
)
NAME = Operation(
    "name",
    N_("Name Column"),
    N_("Name or rename a column. Results that read it follow."),
    NameOptions,
    _name,
    quiet=True,
)
