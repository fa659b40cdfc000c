"""The grid's headers. They paint themselves: Qt's ask every row whether it is selected."""

from PySide6.QtCore import QEvent, QObject, QRect, QSize, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter
from PySide6.QtWidgets import QHeaderView, QLineEdit, QWidget

from fiabdesk.gui import theme
from fiabdesk.gui.grid.model import SheetModel, selected_ranges
from fiabdesk.worksheet.column import with_unit

_CENTRED = Qt.AlignmentFlag.AlignCenter


class _Header(QHeaderView):
    def __init__(self, orientation: Qt.Orientation, model: SheetModel, parent: QWidget) -> None:
        super().__init__(orientation, parent)
        self._sheet_model = model
        self.line_height = self.fontMetrics().height() + 7
        self.setSectionsClickable(True)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)

    def _paint_ground(self, painter: QPainter, rect: QRect, section: int) -> None:
        across = self.orientation() == Qt.Orientation.Horizontal
        touched = any(
            each.left() <= section <= each.right()
            if across
            else each.top() <= section <= each.bottom()
            for each in selected_ranges(self)
        )
        colours = theme.colours()
        painter.fillRect(rect, QColor(colours.selection if touched else colours.window))
        painter.setPen(QColor(colours.rule))
        painter.drawLine(rect.topRight(), rect.bottomRight())
        painter.drawLine(rect.bottomLeft(), rect.bottomRight())
        painter.setPen(QColor(colours.muted))
        painter.setFont(self.font())


class RowHeader(_Header):
    def __init__(self, model: SheetModel, parent: QWidget) -> None:
        super().__init__(Qt.Orientation.Vertical, model, parent)
        self.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.setMinimumSectionSize(self.line_height)
        self.setDefaultSectionSize(self.line_height)

    def sizeHint(self) -> QSize:
        digits = "0" * len(str(self._sheet_model.rowCount()))
        return QSize(self.fontMetrics().horizontalAdvance(digits) + 18, self.line_height)

    def paintSection(self, painter: QPainter, rect: QRect, section: int) -> None:
        self._paint_ground(painter, rect, section)
        font = self.font()
        font.setStrikeOut(self._sheet_model.is_excluded(section))
        painter.setFont(font)
        painter.drawText(rect, _CENTRED, str(section + 1))


class ColumnHeader(_Header):
    """C1, C2 … over a row of names, which stays in view and is edited in place."""

    named = Signal(int, str)
    left = Signal(int)  # the editor was left by keyboard, for the cells of this column

    def __init__(self, model: SheetModel, parent: QWidget) -> None:
        super().__init__(Qt.Orientation.Horizontal, model, parent)
        self.setDefaultSectionSize(self.fontMetrics().horizontalAdvance("0") * 13)
        self._editing: int | None = None
        self._first = 0  # where a run of Tabs began, and Enter returns
        self.editor = QLineEdit(self.viewport(), alignment=_CENTRED)
        self.editor.hide()
        self.editor.installEventFilter(self)

    def sizeHint(self) -> QSize:
        return QSize(0, 2 * self.line_height - 2)

    def paintSection(self, painter: QPainter, rect: QRect, section: int) -> None:
        self._paint_ground(painter, rect, section)
        sheet, colours = self._sheet_model.sheet, theme.colours()
        column, name_rect = sheet.at(section), self._name_rect(section)
        heading = sheet.heading(section) + ("  ƒ" if column.formula else "")
        painter.drawText(rect.adjusted(0, 0, 0, -self.line_height), _CENTRED, heading)
        painter.fillRect(name_rect.adjusted(0, 0, -1, -1), QColor(colours.base))
        font = self.font()
        font.setBold(True)
        painter.setFont(font)
        painter.setPen(QColor(colours.text))
        name = with_unit(column.name, column.unit).strip()
        name = painter.fontMetrics().elidedText(name, Qt.TextElideMode.ElideRight, rect.width() - 8)
        painter.drawText(name_rect, _CENTRED, name)
        painter.setPen(QColor(colours.muted))
        painter.drawLine(rect.bottomLeft(), rect.bottomRight())

    def edit_name(self, section: int) -> None:
        self.finish_editing()
        self._editing = self._first = section
        self.editor.setGeometry(self._name_rect(section))
        self.editor.setText(self._sheet_model.sheet.at(section).name)
        self.editor.selectAll()
        self.editor.show()
        self.editor.setFocus()

    def finish_editing(self, keep: bool = True) -> None:
        section, self._editing = self._editing, None
        if section is not None:
            self.editor.hide()
            if keep and self.editor.text().strip() != self._sheet_model.sheet.at(section).name:
                self.named.emit(section, self.editor.text())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        at = event.position().toPoint()
        section = self.logicalIndexAt(at)
        on_name = section >= 0 and self._name_rect(section).adjusted(5, 0, -5, 0).contains(at)
        if on_name and event.button() == Qt.MouseButton.LeftButton:
            self.edit_name(section)
        else:
            super().mousePressEvent(event)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        section = self._editing if watched is getattr(self, "editor", None) else None
        if section is not None and event.type() == QEvent.Type.FocusOut:
            self.finish_editing()
        elif (
            section is not None
            and isinstance(event, QKeyEvent)
            and event.type() == QEvent.Type.KeyPress
        ):
            key = Qt.Key(event.key())
            if key in (Qt.Key.Key_Tab, Qt.Key.Key_Backtab):
                following = min(
                    max(section + (1 if key == Qt.Key.Key_Tab else -1), 0), self.count() - 1
                )
                self.finish_editing()
                first = self._first
                self.left.emit(following)
                self.edit_name(following)
                self._first = first
                return True
            if key in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Down, Qt.Key.Key_Escape):
                self.finish_editing(keep=key != Qt.Key.Key_Escape)
                self.left.emit(section if key == Qt.Key.Key_Down else self._first)
                return True
        return super().eventFilter(watched, event)

    def _name_rect(self, section: int) -> QRect:
        top = self.height() - self.line_height
        return QRect(
            self.sectionViewportPosition(section), top, self.sectionSize(section), self.line_height
        )
