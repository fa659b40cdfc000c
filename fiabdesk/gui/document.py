"""The project as a file: where it is saved, whether it has changed, and the recent ones."""

from pathlib import Path

from PySide6.QtCore import QSettings

from fiabdesk.project.controller import Controller
from fiabdesk.project.model import Project

_MOST_RECENT = 8


class Document:
    def __init__(self, controller: Controller) -> None:
        self._controller = controller
        self.path: Path | None = None
        self._saved: Project | None = controller.project

    @property
    def modified(self) -> bool:
        return self._controller.project is not self._saved

    def begin(self, project: Project, path: Path | None, saved: bool = True) -> None:
        self.path, self._saved = path, project if saved else None
        self._controller.reset(project)

    def saved_as(self, project: Project, path: Path) -> None:
        self.path, self._saved = path, project
        remember(path)
        self._controller.refresh()


def recent_files() -> list[Path]:
    stored = QSettings().value("recent") or []
    return [Path(each) for each in ([stored] if isinstance(stored, str) else stored)]


def remember(path: Path) -> None:
    paths = dict.fromkeys([path.resolve(), *recent_files()])
    QSettings().setValue("recent", [str(each) for each in paths][:_MOST_RECENT])
