"""The worksheet pane: the grid, its tabs, and the commands that its gestures stand for."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtWidgets import QApplication, QWidget

from fiabdesk.commands.declaration import Call, Command, Operation
from fiabdesk.commands.kinds import ColumnName
from fiabdesk.commands.options import declared
from fiabdesk.gui import widgets
from fiabdesk.gui.dialogs.finding import FindDialog
from fiabdesk.gui.dialogs.questions import settle
from fiabdesk.gui.grid import clipboard
from fiabdesk.gui.grid.view import Grid
from fiabdesk.gui.workbench import Workbench
from fiabdesk.gui.workers import wait_for
from fiabdesk.language import N_, _
from fiabdesk.operations import cells
from fiabdesk.operations.columns import DELETE, INSERT, NAME
from fiabdesk.operations.rows import EXCLUDE, INCLUDE
from fiabdesk.operations.spans import indices
from fiabdesk.project.catalogue import after
from fiabdesk.project.model import Project
from fiabdesk.project.sheets import NEW_SHEET, NewOptions
from fiabdesk.worksheet.edits import block_text
from fiabdesk.worksheet.reading.choices import Ambiguity, Choices


class SheetPane(QWidget):
    grid_menu_requested = Signal(QPoint)

    def __init__(self, workbench: Workbench) -> None:
        super().__init__()
        self._workbench = workbench
        self.grid = Grid()
        self.grid.setAccessibleName(_("Worksheet"))
        self.setLayout(widgets.column(self.grid))
        self.setFocusProxy(self.grid)

        self.grid.sheet_model.typed.connect(self._enter)
        self.grid.names.named.connect(self._name)
        self.grid.clear_requested.connect(self.clear)
        for source in (self.grid, self.grid.names, self.grid.verticalHeader()):
            source.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            source.customContextMenuRequested.connect(partial(self._request_menu, source))
        workbench.changed.connect(self._refresh)
        workbench.row_picked.connect(self._show_row)
        self._refresh()

    def add_sheet(self) -> None:
        self._workbench.perform(Call(NEW_SHEET, NewOptions.ready_to_type(self._workbench.project)))
        self.grid.setFocus()

    def copy(self) -> bool:
        sheet = self._workbench.sheet
        spans, columns = self.grid.selected_spans()
        whole = len(spans[0]) == self.grid.sheet_model.rowCount()
        if len(columns) == self.grid.sheet_model.columnCount():
            columns = list(range(max(len(sheet.columns), 1)))
        names = whole and any(sheet.at(index).name for index in columns)
        rows = indices(spans, sheet.rows) if whole else indices(spans)

        def work() -> None:
            text = wait_for(
                lambda: clipboard.copied_text(sheet, rows, columns, names), _("Copy"), self
            )
            QApplication.clipboard().setMimeData(clipboard.mime(text, names))

        return self._workbench.attempt(work)

    def cut(self) -> None:
        if self.copy():
            self.clear()

    def paste(self) -> None:
        data = QApplication.clipboard().mimeData()
        if data is not None and data.text().strip():
            self._workbench.attempt(lambda: self._paste(data.text(), clipboard.origin(data)))

    def clear(self) -> None:
        sheet = self._workbench.sheet
        calls = [
            cells.CLEAR(column=names, rows=(rows,))
            for rows, columns in self.grid.selected_blocks()
            if (names := _positions(i for i in columns if rows.start < len(sheet.at(i))))
        ]

        if calls:
            self._workbench.attempt(lambda: self._workbench.execute(*calls))

    def fill(self, series: bool) -> None:
        (span, columns), sheet = self.grid.selected_blocks()[0], self._workbench.sheet
        if len(span) == self.grid.sheet_model.rowCount():
            span = range(max(sheet.rows, 1))
        elif len(span) == 1:  # from the cell above, as in a spreadsheet
            span = range(max(span.start - 1, 0), span.stop)
        if names := _positions(index for index in columns if index < len(sheet.columns)):
            self._workbench.perform(cells.FILL(column=names, rows=(span,), series=series))

    def search(self) -> None:
        dialog = self.window().findChild(FindDialog) or FindDialog(self._workbench, self.grid)
        dialog.show()
        dialog.activateWindow()

    def on_rows(self, operation: Operation[Any]) -> None:
        self._workbench.perform(operation(rows=self.grid.selected_spans()[0]))

    def toggle_exclusion(self) -> None:
        sheet = self._workbench.sheet
        included = sheet.included[indices(self.grid.selected_spans()[0], sheet.rows)]
        self.on_rows(INCLUDE if len(included) and not included.any() else EXCLUDE)

    def insert_columns(self) -> None:
        columns = self.grid.selected_spans()[1]
        self._workbench.perform(INSERT(column=f"C{columns[0] + 1}", count=len(columns)))

    def delete_columns(self) -> None:
        self._workbench.perform(DELETE(column=_positions(self.grid.selected_spans()[1])))

    def selection_for(self, command: Command[Any]) -> dict[str, Any]:
        """What the dialog of an operation takes from the grid: the columns that are selected."""
        sheet = self._workbench.sheet
        chosen = [index for index in self.grid.selected_spans()[1] if index in sheet.used]
        options = {each.name: each for each in declared(command.options)}
        first = next((each for each in options.values() if isinstance(each.kind, ColumnName)), None)
        if not (chosen and isinstance(command, Operation)):
            return {}
        names, column = tuple(map(sheet.reference, chosen)), sheet.at(chosen[0])
        values: dict[str, Any] = {"unit": column.unit} if "unit" in options else {}
        if "formula" in options and column.formula:
            values |= {"into": names[0], "formula": column.formula}
        if first is not None and (first.required or not first.many):
            values[first.name] = names if first.many else names[0]
        return values

    def _paste(self, text: str, own: bytes) -> None:
        (rows, columns), choices = self.grid.selected_blocks()[0], Choices()
        if (
            not set(text.rstrip("\r\n")) & {"\t", "\n", ";"}
            and len(rows) < self.grid.sheet_model.rowCount()
        ):
            # One cell fills the selection, as in a spreadsheet.
            text, own = block_text([[text.strip()] * len(columns)] * len(rows)), b"cells"

        def step(project: Project) -> Project:
            return after(
                project,
                clipboard.pasted(text, own, project.sheet, rows.start, columns.start, choices),
            )

        while True:
            try:
                return self._workbench.advance(step, N_("Paste"))
            except Ambiguity as doubt:
                choices = replace(choices, **settle(doubt, self))  # type: ignore[arg-type]

    def _enter(self, row: int, column: int, text: str) -> None:
        self._workbench.perform(clipboard.typed(block_text([[text]]), row, column))

    def _name(self, column: int, name: str) -> None:
        self._workbench.perform(NAME(column=f"C{column + 1}", name=name))

    def _show_row(self, row: int) -> None:
        self.grid.go_to(row, 0)
        self.grid.selectRow(row)

    def _request_menu(self, source: QWidget, at: QPoint) -> None:
        grid = self.grid
        rows, columns = grid.selected_spans()
        if source is grid.names and (column := grid.columnAt(at.x())) not in columns:
            grid.selectColumn(column)
        elif source is grid.verticalHeader() and not any(
            grid.rowAt(at.y()) in span for span in rows
        ):
            grid.selectRow(grid.rowAt(at.y()))
        grid.setFocus()
        self.grid_menu_requested.emit(
            (grid.viewport() if source is grid else source).mapToGlobal(at)
        )

    def _refresh(self) -> None:
        self.grid.show_sheet(self._workbench.sheet)


def _positions(columns: Iterable[int]) -> tuple[str, ...]:
    return tuple(f"C{index + 1}" for index in columns)
