"""The main window: its panes, and how they are arranged."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QPoint, QSettings, QSize, Qt, Signal
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import (
    QApplication,
    QDockWidget,
    QMainWindow,
    QMessageBox,
    QTabWidget,
    QToolButton,
    QWidget,
)

from fiabdesk import __version__
from fiabdesk.gui import menus, theme, widgets
from fiabdesk.gui.actions import Actions, Menu
from fiabdesk.gui.dialogs.files import file_to_open
from fiabdesk.gui.graphs.pane import GraphPane
from fiabdesk.gui.grid.pane import SheetPane
from fiabdesk.gui.info import InfoPane
from fiabdesk.gui.navigator import Navigator
from fiabdesk.gui.session.pane import SessionPane
from fiabdesk.gui.status import StatusBar
from fiabdesk.gui.workbench import Workbench
from fiabdesk.language import _
from fiabdesk.project.sheets import OPEN

_LEFT, _TOP = Qt.DockWidgetArea.LeftDockWidgetArea, Qt.DockWidgetArea.TopDockWidgetArea


class Window(QMainWindow):
    preferred = Signal(str, str)  # a preference and its new value

    def __init__(self, workbench: Workbench) -> None:
        super().__init__()
        self.workbench = workbench
        self.setWindowTitle("FiabDesk")
        self.setWindowIcon(theme.icon("fiabdesk"))
        self.sheets = SheetPane(workbench)
        self.session = SessionPane(workbench)
        self.graphs = GraphPane(workbench)
        self.navigator = Navigator(workbench)
        self.info = InfoPane(workbench)
        self.setCentralWidget(self.sheets)
        self.setStatusBar(StatusBar(workbench))
        self.docks = {
            name: self._dock(name, title, pane)
            for name, title, pane in (
                ("navigator", _("Navigator"), self.navigator),
                ("info", _("Info"), self.info),
                ("session", _("Session"), self.session),
                ("graphs", _("Graphs"), self.graphs),
            )
        }
        self.commands = Actions(self, before=self.sheets.grid.finish_editing)
        for menu in menus.menu_bar(self):
            self.menuBar().addMenu(self.commands.menu(menu))
        self._add_toolbar()
        self._restore_layout()

        self.sheets.grid_menu_requested.connect(self._grid_menu)
        self.session.log.open_requested.connect(self.choose_file)
        self.info.column_chosen.connect(lambda index: self.sheets.grid.go_to(0, index))
        self.graphs.tabs.currentChanged.connect(self._refresh)
        workbench.changed.connect(self._refresh)
        workbench.refused.connect(self._complain)
        self._refresh()
        self.sheets.setFocus()

    def choose_file(self) -> None:
        filters = {"*.csv *.txt *.tsv *.dat": _("Data files"), "*": _("All files")}
        if path := file_to_open(self, _("Open"), filters):
            self.open(path)

    def open(self, path: Path) -> None:
        self.workbench.perform(OPEN(file=str(path)))

    def copy(self) -> None:
        """Whatever has the focus."""
        focus = QApplication.focusWidget()
        if focus is self.session.log:
            self.session.log.copy()
        elif focus is not None and self.graphs.isAncestorOf(focus):
            self.graphs.copy()
        else:
            self.sheets.copy()

    def about(self) -> None:
        text = _(
            "FiabDesk {version}\n\nReliability analysis on a worksheet. Free software under the "
            "MIT licence, built with Qt, pyqtgraph, NumPy and SciPy."
        )
        box = widgets.message_box(self, text.format(version=__version__), QMessageBox.Icon.NoIcon)
        box.setIconPixmap(self.windowIcon().pixmap(64))
        box.open()

    def focus_pane(self, name: str) -> None:
        dock = self.docks[name]
        dock.show()
        dock.raise_()
        dock.setFocus()

    def focus_next_pane(self) -> None:
        panes: list[QWidget] = [
            self.sheets,
            *(dock for dock in self.docks.values() if dock.isVisible()),
        ]
        focus = QApplication.focusWidget()
        here = next((i for i, pane in enumerate(panes) if focus and pane.isAncestorOf(focus)), -1)
        following = panes[(here + 1) % len(panes)]
        following.raise_()
        following.setFocus()

    def reset_layout(self) -> None:
        docks = self.docks
        for name, area in (
            ("navigator", _LEFT),
            ("info", _LEFT),
            ("session", _TOP),
            ("graphs", _TOP),
        ):
            docks[name].setFloating(False)
            self.addDockWidget(area, docks[name])
            docks[name].show()
        width, height = self.width(), self.height()
        side = min(250, width // 5)
        across, down = Qt.Orientation.Horizontal, Qt.Orientation.Vertical
        self.resizeDocks(
            [docks["navigator"], docks["session"], docks["graphs"]],
            [side, (width - side) // 2, (width - side) // 2],
            across,
        )
        self.resizeDocks(
            [docks["session"], docks["navigator"], docks["info"]],
            [height * 58 // 100, height * 58 // 100, height * 30 // 100],
            down,
        )

    def save_layout(self) -> None:
        settings = QSettings()
        settings.setValue("geometry", self.saveGeometry())
        settings.setValue("layout", self.saveState())

    def closeEvent(self, event: QCloseEvent) -> None:
        self.save_layout()
        super().closeEvent(event)

    def _restore_layout(self) -> None:
        self.setCorner(Qt.Corner.TopLeftCorner, _LEFT)
        self.setCorner(Qt.Corner.BottomLeftCorner, _LEFT)
        self.setTabPosition(Qt.DockWidgetArea.AllDockWidgetAreas, QTabWidget.TabPosition.South)
        settings = QSettings()
        geometry, layout = settings.value("geometry"), settings.value("layout")
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            room = self.screen().availableSize()
            self.resize(room.boundedTo(QSize(1500, 920)))
            if room.height() <= 920:
                self.setWindowState(Qt.WindowState.WindowMaximized)
        self.reset_layout()
        if isinstance(layout, QByteArray):
            self.restoreState(layout)

    def _dock(self, name: str, title: str, pane: QWidget) -> QDockWidget:
        dock = QDockWidget(title, self)
        dock.setObjectName(name)
        dock.setWidget(pane)
        dock.setFocusProxy(pane)
        return dock

    def _add_toolbar(self) -> None:
        toolbar = self.addToolBar(_("Toolbar"))
        toolbar.setObjectName("toolbar")
        toolbar.setMovable(False)
        toolbar.setIconSize(QSize(18, 18))
        for name in menus.TOOLBAR:
            if name is None:
                toolbar.addSeparator()
                continue
            toolbar.addAction(self.commands[name])
            button = toolbar.widgetForAction(self.commands[name])
            if name in menus.PROMINENT and isinstance(button, QToolButton):
                button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)

    def _grid_menu(self, at: QPoint) -> None:
        menu = self.commands.menu(
            Menu("", [self.commands[name] for name in ("cut", "copy", "paste", "clear")])
        )
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.popup(at)

    def _complain(self, message: str) -> None:
        widgets.message_box(self, message).open()

    def _refresh(self) -> None:
        self.commands.refresh()
