"""The history of commands as a script, and its replay."""

import re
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
# What the shell and the prompt take.
ALL_COMMANDS = COMMANDS | Registry(
    {RUN.name: "project.scripts.RUN", "report": "project.reports.REPORT"}
)


_BY_ROW = ("set", "clear", "fill", "insert-rows", "delete-rows", "exclude", "include")


def script_of(project: Project) -> str:
    return "".join(f"{step.command}\n" for step in project.log)


def _scripted(line: str) -> Call:
    words = grammar.split(line)
    if grammar.command_named(words[0], ALL_COMMANDS).name not in COMMANDS:
        message = _(
            "A script cannot run another, nor write a report. Remove this line; for a report, give "
            "--out to the command run."
        )
        raise Refusal(message)
    return call_of(words)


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
                    script.calls[number] = _scripted(line)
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

    def for_other_data(self, sheet: str) -> tuple["Script", list[int]]:
        """Without its first command, nor those that name rows; and the lines of the latter.

        `sheet` takes the place of its own, also in the names of the sheets made from that one.
        """
        first, *rest = self.calls
        own = re.compile(rf"{re.escape(_sheet_made_by(self.calls[first]))}(?= |$)", re.IGNORECASE)

        def moved(call: Call) -> Call:
            found = own.match(call.options.name) if call.command is sheets.USE else None
            return sheets.USE(name=sheet + found.string[found.end() :]) if found else call

        by_row = [n for n in rest if self.calls[n].command.name in _BY_ROW]
        return self._replace(
            calls={n: moved(self.calls[n]) for n in rest if n not in by_row}
        ), by_row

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


def _sheet_made_by(call: Call) -> str:
    command, options = call
    if command is transfers.OPEN:
        return options.sheet or options.path.stem
    return (command is examples.EXAMPLE and examples.EXAMPLES[options.name].data) or options.name
