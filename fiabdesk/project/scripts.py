"""The history of commands as a script, and its replay."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from fiabdesk import progress
from fiabdesk.commands import grammar
from fiabdesk.commands.declaration import Call, Command
from fiabdesk.commands.kinds import FilePath
from fiabdesk.commands.options import Options, required
from fiabdesk.commands.registry import Registry
from fiabdesk.language import N_, _
from fiabdesk.project import examples, sheets, transfers
from fiabdesk.project.catalogue import COMMANDS, after, call_of
from fiabdesk.project.model import Project
from fiabdesk.refusal import Refusal, reading
from fiabdesk.worksheet.reading.decoding import decode


@dataclass(frozen=True, kw_only=True)
class RunOptions(Options):
    script: str = required(FilePath(), N_("The script, or a project"), positional=True)


RUN = Command(
    "run",
    N_("Run Script"),
    N_("Replay a script, on a data file if one follows it; or print the results of a project."),
    RunOptions,
)
# What the shell and the prompt take. A script cannot run another, nor write a report.
ALL_COMMANDS = COMMANDS | Registry(
    {RUN.name: "project.scripts.RUN", "report": "project.reports.REPORT"}
)


_BY_ROW = ("set", "clear", "fill", "insert-rows", "delete-rows", "exclude", "include")


def script_of(project: Project) -> str:
    return "".join(f"{step.command}\n" for step in project.log)


class Script(NamedTuple):
    path: Path
    calls: dict[int, Call]  # by line number

    @classmethod
    def read(cls, path: Path) -> "Script":
        """Every line is parsed before any is run."""
        with reading(path):
            text, _encoding = decode(path.read_bytes(), None)
        script = cls(path, {})
        for number, line in enumerate(text.split("\n"), 1):
            if line.strip() and not line.lstrip().startswith("#"):
                try:
                    script.calls[number] = call_of(grammar.split(line))
                except Refusal as refusal:
                    raise script._at(number, refusal) from None
        if not script.calls:
            raise Refusal(
                _("{file} holds no command. Write one on each line.").format(file=path.name)
            )
        return script

    @property
    def brings_data(self) -> bool:
        """Whether it starts by making its own sheet, and does not work on the user's."""
        first = next(iter(self.calls.values()))
        return first.command in (transfers.OPEN, examples.EXAMPLE, sheets.NEW_SHEET)

    def for_other_data(self) -> tuple["Script", list[int]]:
        """Without its first command, nor those that name rows; and the lines of the latter."""
        _first, *rest = self.calls
        by_row = [n for n in rest if self.calls[n].command.name in _BY_ROW]
        return self._replace(calls={n: self.calls[n] for n in rest if n not in by_row}), by_row

    def play(self, project: Project) -> Project:
        for done, (number, call) in enumerate(self.calls.items()):
            progress.report(done / len(self.calls))
            if (
                call.command is transfers.OPEN
                and (beside := self.path.parent / call.options.path).exists()
            ):
                call = Call(call.command, replace(call.options, file=str(beside)))
            try:
                project = after(project, call)
            except Refusal as refusal:
                raise self._at(number, refusal) from None
        return project

    def _at(self, number: int, refusal: Refusal) -> Refusal:
        message = _("{file}, line {number}: {message}")
        return Refusal(message.format(file=self.path.name, number=number, message=refusal))
