"""Asking the user to settle text that reads two ways."""

from PySide6.QtWidgets import QMessageBox, QWidget

from fiabdesk.commands.conventions import Conventions
from fiabdesk.commands.kinds import Choice
from fiabdesk.commands.options import declared
from fiabdesk.gui import widgets
from fiabdesk.language import _
from fiabdesk.progress import Cancelled
from fiabdesk.worksheet.reading.choices import Ambiguity


def settle(doubt: Ambiguity, parent: QWidget) -> dict[str, str]:
    """The option in doubt and the user's choice for it. Raises `Cancelled` if there is none."""
    (option,) = (each for each in declared(Conventions) if each.name == doubt.option)
    assert isinstance(option.kind, Choice)
    box = widgets.message_box(parent, doubt.message, QMessageBox.Icon.Question)
    answer = {}
    for value, text in option.kind.labels.items():
        button = box.addButton(_(text), QMessageBox.ButtonRole.AcceptRole)
        button.clicked.connect(
            lambda _checked=False, value=value: answer.update({option.name: value})
        )
    box.addButton(QMessageBox.StandardButton.Cancel)
    box.exec()
    if not answer:
        raise Cancelled
    return answer
