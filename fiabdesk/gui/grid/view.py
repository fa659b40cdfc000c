"""The grid: a table that paints quickly and moves like a spreadsheet."""

from PySide6.QtCore import QEvent, QItemSelectionModel, QObject, Qt, Signal
from PySide6.QtGui import QColor, QFontMetrics, QKeyEvent, QPainter, QPen
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from fiabdesk import formats
from fiabdesk.gui import theme
from fiabdesk.gui.grid.headers import ColumnHeader, RowHeader
from fiabdesk.gui.grid.model import Index, SheetModel, is_stray, selected_ranges
from fiabdesk.operations.spans import Spans
from fiabdesk.worksheet.column import Kind, with_unit
from fiabdesk.worksheet.sheet import Worksheet

_ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_TABS = (Qt.Key.Key_Tab, Qt.Key.Key_Backtab)
_ARROWS = (Qt.Key.Key_Left, Qt.Key.Key_Right, Qt.Key.Key_Up, Qt.Key.Key_Down)


class _Cells(QStyledItemDelegate):
    """Paints straight from the sheet, where Qt would ask the model seven questions a cell."""

    def __init__(self, grid: "Grid") -> None:
        super().__init__(grid)
        self._grid = grid

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        grid, rect, colours = self._grid, option.rect, theme.colours()
        row, column = index.row(), grid.sheet_model.column(index.column())
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(rect, QColor(colours.selection))
        if index == grid.currentIndex():
            painter.setPen(QPen(QColor(colours.accent if grid.hasFocus() else colours.muted), 2))
            painter.drawRect(rect.adjusted(1, 1, -1, -1))
        if column is None or row >= len(column):
            return
        text, excluded = column.text(row), grid.sheet_model.is_excluded(row)
        ink = (
            colours.muted
            if excluded or not text
            else colours.error
            if is_stray(column, row)
            else colours.text
        )
        rect = rect.adjusted(5, 0, -5, 0)
        metrics = option.fontMetrics
        if column.kind is not Kind.TEXT and not text:
            text = formats.MISSING
        elif metrics.horizontalAdvance(text) > rect.width():
            if column.kind is Kind.NUMBER and column.remarks is None:
                text = formats.brief(column.values[row], 6)
            text = metrics.elidedText(text, Qt.TextElideMode.ElideRight, rect.width())
        font = grid.font()
        font.setStrikeOut(excluded)
        painter.setFont(font)
        painter.setPen(QColor(ink))
        side = (
            Qt.AlignmentFlag.AlignLeft if column.kind is Kind.TEXT else Qt.AlignmentFlag.AlignRight
        )
        painter.drawText(
            rect, side | Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextSingleLine, text
        )

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        """Enter and Tab commit and move; so do the arrows, unless F2 began the edit."""
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            key = event.key()
            if key in _ENTER or key in _TABS or (key in _ARROWS and self._grid.overtyping):
                self._grid.finish_editing()
                self._grid.keyPressEvent(event)
                return True
        return super().eventFilter(editor, event)


class Grid(QTableView):
    clear_requested = Signal()

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.sheet_model = SheetModel(self)
        self.names = ColumnHeader(self.sheet_model, self)
        self.overtyping = False
        self._tabbed_from: int | None = None
        self._widths: dict[int, int] = {}  # by column key
        self.setHorizontalHeader(self.names)
        self.setVerticalHeader(RowHeader(self.sheet_model, self))
        self.setModel(self.sheet_model)
        self.setItemDelegate(_Cells(self))
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setStyleSheet(f"QTableView {{ gridline-color: {theme.colours().rule}; }}")
        self.names.left.connect(lambda column: self.go_to(0, column))
        self.names.sectionResized.connect(self._remember_width)
        self.names.sectionHandleDoubleClicked.disconnect()
        self.names.sectionHandleDoubleClicked.connect(self._fit_width)
        self.pressed.connect(lambda: setattr(self, "_tabbed_from", None))

    def show_sheet(self, sheet: Worksheet) -> None:
        shown = self.sheet_model.sheet
        if sheet is shown:
            return
        self.sheet_model.show(sheet)
        for index, column in enumerate(sheet.columns):
            before = shown.at(index)
            same = column.key == before.key
            if column.key not in self._widths or (
                same and (column.name, column.kind) != (before.name, before.kind)
            ):
                self._fit_width(index)
            else:
                self.setColumnWidth(index, self._widths[column.key])
        for index in range(len(sheet.columns), len(shown.columns)):
            self.setColumnWidth(index, self.names.defaultSectionSize())
        if sheet.key != shown.key:
            self.setCurrentIndex(self.sheet_model.index(0, 0))
        self.updateGeometries()
        self.names.viewport().update()
        self.verticalHeader().viewport().update()

    def make_read_only(self) -> None:
        self.setEditTriggers(QTableView.EditTrigger.NoEditTriggers)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.names.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)

    def go_to(self, row: int, column: int) -> None:
        model = self.sheet_model
        index = model.index(
            min(max(row, 0), model.rowCount() - 1), min(max(column, 0), model.columnCount() - 1)
        )
        self.selectionModel().setCurrentIndex(
            index, QItemSelectionModel.SelectionFlag.ClearAndSelect
        )
        self.scrollTo(index)
        self.setFocus()

    def selected_spans(self) -> tuple[Spans, list[int]]:
        """The rows and the columns that the selection touches."""
        blocks = self.selected_blocks()
        rows = sorted({rows for rows, _columns in blocks}, key=lambda span: span.start)
        return tuple(rows), sorted({index for _rows, columns in blocks for index in columns})

    def selected_blocks(self) -> list[tuple[range, range]]:
        """Rectangles of rows and columns, read as ranges and never cell by cell."""
        blocks = [
            (range(each.top(), each.bottom() + 1), range(each.left(), each.right() + 1))
            for each in selected_ranges(self)
        ]
        row, column = max(self.currentIndex().row(), 0), max(self.currentIndex().column(), 0)
        return blocks or [(range(row, row + 1), range(column, column + 1))]

    def finish_editing(self) -> None:
        """Commit what is being typed, before a command that reads the sheet."""
        self.names.finish_editing()
        if editor := self.indexWidget(self.currentIndex()):
            self.commitData(editor)
            self.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)
        self.overtyping = False

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, modifiers = event.key(), event.modifiers()
        row, column = self.currentIndex().row(), self.currentIndex().column()
        backwards = bool(modifiers & Qt.KeyboardModifier.ShiftModifier)
        if key in _ENTER:  # back to the column where a run of Tabs began
            start, self._tabbed_from = self._tabbed_from, None
            self.go_to(row - 1 if backwards else row + 1, column if start is None else start)
        elif key in _TABS and not modifiers & Qt.KeyboardModifier.ControlModifier:
            self._tabbed_from = column if self._tabbed_from is None else self._tabbed_from
            self.go_to(row, column - 1 if backwards or key == Qt.Key.Key_Backtab else column + 1)
        elif key in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self.clear_requested.emit()
        elif key == Qt.Key.Key_Up and row == 0 and not backwards:
            self.names.edit_name(column)
        else:
            if key in _ARROWS:
                self._tabbed_from = None
            self.overtyping = event.text().isprintable() and bool(event.text())
            super().keyPressEvent(event)

    def focusNextPrevChild(self, following: bool) -> bool:
        return False  # Tab is a key like any other here; F6 leaves the grid

    def moveCursor(self, action: QTableView.CursorAction, modifiers: Qt.KeyboardModifier) -> Index:  # type: ignore[override]
        """With Ctrl, the arrows and End go to the edge of the data."""
        model, here, move = self.sheet_model, self.currentIndex(), QTableView.CursorAction
        last_column = max(len(model.sheet.columns) - 1, 0)
        edges = {
            move.MoveUp: (0, here.column()),
            move.MoveDown: (max(len(model.sheet.at(here.column())) - 1, 0), here.column()),
            move.MoveLeft: (here.row(), 0),
            move.MoveRight: (here.row(), last_column),
            move.MoveEnd: (max(model.sheet.rows - 1, 0), last_column),
        }
        if modifiers & Qt.KeyboardModifier.ControlModifier and action in edges:
            return model.index(*edges[action])
        return super().moveCursor(action, modifiers)

    def _fit_width(self, index: int) -> None:
        column, bold = self.sheet_model.sheet.at(index), self.font()
        bold.setBold(True)
        texts = [] if column.kind is Kind.NUMBER else [column.text(row) for row in range(50)]
        widths = [self.fontMetrics().horizontalAdvance(text) for text in texts]
        widths.append(QFontMetrics(bold).horizontalAdvance(with_unit(column.name, column.unit)))
        self._widths[column.key] = min(max(max(widths) + 16, self.names.defaultSectionSize()), 280)
        self.setColumnWidth(index, self._widths[column.key])

    def _remember_width(self, index: int, _old: int, width: int) -> None:
        if (column := self.sheet_model.column(index)) is not None:
            self._widths[column.key] = width
