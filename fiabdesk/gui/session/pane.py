"""The session pane: the log over its prompt."""

from PySide6.QtWidgets import QWidget

from fiabdesk.commands import grammar
from fiabdesk.commands.help import command_help, overview
from fiabdesk.gui import widgets
from fiabdesk.gui.session.log import Log
from fiabdesk.gui.session.prompt import Prompt
from fiabdesk.gui.workbench import Workbench
from fiabdesk.language import _
from fiabdesk.notes import Note
from fiabdesk.progress import Cancelled
from fiabdesk.project.catalogue import COMMANDS, call_of, command_named
from fiabdesk.refusal import Refusal


class SessionPane(QWidget):
    def __init__(self, workbench: Workbench) -> None:
        super().__init__()
        self._workbench = workbench
        self.log, self.prompt = Log(workbench), Prompt(workbench)
        self.setLayout(widgets.column(self.log, self.prompt))
        self.setFocusProxy(self.prompt)
        self.prompt.submitted.connect(self.submit)

    def submit(self, line: str) -> None:
        try:
            words = grammar.split(line.removeprefix("fiabdesk ").removeprefix("› "))
            if {"help", "aide"} & set(words[:1]) or "--help" in words:
                self.log.remark(
                    line,
                    Note("help", _help([w for w in words if w.strip("-") not in ("help", "aide")])),
                )
            else:
                self._workbench.execute(call_of(words))
        except Refusal as refusal:
            self.log.remark(line, refusal)
        except Cancelled:
            self._workbench.announced.emit(_("Cancelled."))


def _help(topics: list[str]) -> str:
    if topics:
        return command_help(command_named(topics[0]))
    keys = _(
        "Type help and a command for its options.\nTab completes a word; ↑ and ↓ recall a line."
    )
    return f"{keys}\n\n{overview(COMMANDS.values())}"
