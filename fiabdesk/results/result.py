"""A result: sentences, tables and figures."""

from collections.abc import Sequence
from dataclasses import dataclass

from fiabdesk.notes import Note
from fiabdesk.results.figure import Figure
from fiabdesk.results.table import Table


@dataclass(frozen=True, eq=False)
class Result:
    """`verdict` answers the question in plain words; `notes` give the data, method and caveats."""

    title: str
    verdict: Sequence[Note] = ()
    notes: Sequence[Note] = ()
    tables: Sequence[Table] = ()
    figures: Sequence[Figure] = ()

    @property
    def warnings(self) -> list[Note]:
        return [note for note in self.notes if note.level == "warning"]

    @property
    def method(self) -> str:
        return " ".join(note.text for note in self.notes if note.level == "info")

    @property
    def shown_tables(self) -> list[Table]:
        return [table for table in self.tables if table.shown and len(table)]
