"""The status bar: brief news, and the progress of long analyses."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QStatusBar, QToolButton

from fiabdesk.gui.workbench import Workbench
from fiabdesk.language import _

_NEWS_MS = 6000
_TICK_MS = 250  # a run that ends sooner shows no progress


class StatusBar(QStatusBar):
    def __init__(self, workbench: Workbench) -> None:
        super().__init__(sizeGripEnabled=False)
        self._runner = workbench.runner
        self.progress = QProgressBar(textVisible=False)
        self.progress.setFixedSize(160, 12)
        self.cancel = QToolButton()
        self.cancel.setText(_("Cancel"))
        self.cancel.setStyleSheet("padding: 0 6px")
        self.cancel.clicked.connect(self._runner.cancel)
        for widget in (self.progress, self.cancel):
            self.addPermanentWidget(widget)
            widget.hide()
        self._timer = QTimer(self, interval=_TICK_MS)
        self._timer.timeout.connect(self._show_progress)
        workbench.changed.connect(self._watch)
        workbench.announced.connect(self._announce)

    def _announce(self, text: str) -> None:
        self.showMessage(text, _NEWS_MS)

    def _watch(self) -> None:
        if not self._runner.busy:
            self._timer.stop()
            self._show_progress()
        elif not self._timer.isActive():
            self._timer.start()

    def _show_progress(self) -> None:
        fraction = self._runner.fraction
        self.progress.setMaximum(0 if fraction is None else 100)
        self.progress.setValue(round(100 * (fraction or 0)))
        for widget in (self.progress, self.cancel):
            widget.setVisible(self._runner.busy)
