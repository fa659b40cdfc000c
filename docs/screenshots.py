"""Makes the manual's screenshots: `python docs/screenshots.py`. It needs no screen."""

import os
import tempfile
import time
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QApplication

from fiabdesk.gui.application import Desk, prepare

IMAGES = Path(__file__).parent / "images"

# A picture's name, its language, the example that it shows, and which of its results.
SCENES = [("fit", "en", "compressors", 2), ("diagram", "en", "production-line", 1)]


def photograph(
    application: QApplication, name: str, language: str, example: str, result: int
) -> None:
    desk = Desk(application, language)
    desk.window.fill_menus()
    desk.window.showNormal()
    desk.window.resize(1366, 768)
    desk.window.docks.reset()
    desk.workbench.show_example(example)
    desk.workbench.select(result)
    deadline = time.monotonic() + 1
    while desk.workbench.runner.busy or time.monotonic() < deadline:
        application.processEvents()
    desk.window.grab().save(str(IMAGES / f"{name}.png"))
    desk.window.hide()
    desk.close()


if __name__ == "__main__":
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    application = QApplication([])
    prepare(application)
    IMAGES.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as settings:
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, settings)
        for scene in SCENES:
            photograph(application, *scene)
