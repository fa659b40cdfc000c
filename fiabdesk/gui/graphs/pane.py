"""The graph pane: the figures of the result on view."""

from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import (
    QApplication,
    QLabel,
    QMenu,
    QPushButton,
    QSizePolicy,
    QStackedWidget,
    QTabBar,
    QWidget,
)

from fiabdesk.gui import widgets
from fiabdesk.gui.dialogs.files import file_to_save
from fiabdesk.gui.workbench import Workbench
from fiabdesk.language import _
from fiabdesk.operations.rows import EXCLUDE
from fiabdesk.results.figure import Figure, Ranges

if TYPE_CHECKING:  # pyqtgraph is slow to import, so it waits for the first figure
    from fiabdesk.gui.graphs.canvas import Canvas


class GraphPane(QWidget):
    def __init__(self, workbench: Workbench) -> None:
        super().__init__()
        self._workbench = workbench
        self.figure: Figure | None = None
        self.tabs = QTabBar(expanding=False, drawBase=False)
        self.reading = QLabel(
            textFormat=Qt.TextFormat.PlainText, alignment=Qt.AlignmentFlag.AlignCenter
        )
        self.reading.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._tools = [
            widgets.tool_button("whole", _("Show the Whole Graph"), lambda: self.canvas.show_all()),
            widgets.tool_button("copy", _("Copy Graph"), self.copy),
            widgets.tool_button("picture", _("Save Graph As…"), self.save),
        ]
        self._hint = widgets.label(role="muted")
        self._hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._stack = QStackedWidget()
        self._stack.addWidget(self._hint)
        bar = widgets.row(self.tabs, self.reading, *self._tools)
        bar.setStretchFactor(self.reading, 1)
        self.setLayout(widgets.column(self._stack, bar))
        self._picked = 0
        self.exclude = QPushButton(self._stack)
        self.exclude.clicked.connect(self._exclude)
        self.tabs.currentChanged.connect(self._refresh)
        workbench.changed.connect(self._refresh)
        self._refresh()

    @cached_property
    def canvas(self) -> "Canvas":
        from fiabdesk.gui.graphs.canvas import Canvas

        canvas = Canvas()
        canvas.hovered.connect(self.reading.setText)
        canvas.clicked.connect(self._pick)
        canvas.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        canvas.customContextMenuRequested.connect(self._menu)
        self._stack.addWidget(canvas)
        self.setFocusProxy(canvas)
        return canvas

    def copy(self) -> None:
        if self.figure is not None:
            self.copy_figure(self.figure, self._ranges())

    def save(self) -> None:
        if self.figure is not None:
            self.save_figure(self.figure, self._ranges())

    def copy_figure(self, figure: Figure, ranges: Ranges = ()) -> None:
        from fiabdesk.gui.graphs import pictures

        QApplication.clipboard().setImage(pictures.image(figure, ranges))
        self._workbench.announced.emit(_("The graph was copied."))

    def save_figure(self, figure: Figure, ranges: Ranges = ()) -> None:
        from fiabdesk.gui.graphs import pictures

        path = file_to_save(self, _("Save Graph"), figure.title, {".png": _("PNG picture")})
        if path and self._workbench.attempt(lambda: pictures.save(figure, path, ranges)):
            self._workbench.announced.emit(_("Saved {file}.").format(file=path))

    def _ranges(self) -> list[list[list[float]]]:
        return [view.viewRange() for view in self.canvas.views]

    def _pick(self, row: int | None, at: QPoint) -> None:
        """Select the point's row, and offer beside the point to exclude it."""
        self.exclude.hide()
        if row is None or (study := self._workbench.selected) is None:
            return
        self._workbench.controller.view(study.source)
        self._workbench.row_picked.emit(row)
        self._picked = row
        self.exclude.setText(_("Exclude row {row}").format(row=row + 1))
        self.exclude.adjustSize()
        corner = self._stack.rect().bottomRight() - self.exclude.rect().bottomRight()
        self.exclude.move(min(at.x() + 10, corner.x()), min(at.y() + 10, corner.y()))
        self.exclude.show()
        self.exclude.raise_()

    def _exclude(self) -> None:
        self._workbench.perform(EXCLUDE(rows=(range(self._picked, self._picked + 1),)))

    def _menu(self, at: QPoint) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for tool in self._tools:
            menu.addAction(tool.icon(), tool.text(), tool.click)
        menu.popup(self.canvas.mapToGlobal(at))

    def _refresh(self) -> None:
        study = self._workbench.selected
        result = self._workbench.result(study)
        figures = result.figures if result else ()
        widgets.set_tabs(self.tabs, [figure.name for figure in figures])
        figure = figures[self.tabs.currentIndex()] if figures else None
        for tool in self._tools:
            tool.setVisible(figure is not None)
        if figure is None:
            waiting = study is not None and self._workbench.controller.outcome(study) is None
            self._hint.setText(
                _("The graphs of each analysis appear here.")
                if study is None
                else ""
                if waiting
                else _("This result has no graph.")
            )
            self._stack.setCurrentWidget(self._hint)
        elif figure is not self.figure:
            self.canvas.show_figure(figure)
            self._stack.setCurrentWidget(self.canvas)
        self.figure = figure
        self.exclude.hide()
