"""Rows of cells: taken one by one at the head of a table, then in batches of columns."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, zip_longest

from fiabdesk import progress
from fiabdesk.language import _
from fiabdesk.refusal import Refusal

Row = list[str]
Batch = list[Sequence[str]]

_BATCH = 500  # rows turned at once: few enough to die young, before the collector ages them
_CHUNK = 1 << 16  # characters split at once


class Rows:
    """Rows whose cells are already stripped."""

    def __init__(self, rows: Iterable[Row]) -> None:
        self._rows = iter(rows)

    def take(self, count: int | None = None) -> list[Row]:
        return list(islice(self._rows, count))

    def batches(self) -> Iterator[Batch]:
        """The rows not yet taken, less the blank ones."""
        filled = filter(any, self._rows)
        while batch := list(islice(filled, _BATCH)):
            yield list(zip_longest(*batch, fillvalue=""))


class DelimitedRows(Rows):
    def __init__(self, text: str, mark: str) -> None:
        self._text, self._mark, self._at = text, mark, 0
        super().__init__(self._parsed(self._pieces(0)))

    def batches(self) -> Iterator[Batch]:
        if self._text.find('"', self._at) >= 0:  # a quoted cell may hold marks and line ends
            lines = (line for chunk in self._pieces(_CHUNK) for line in io.StringIO(chunk))
            yield from Rows(self._parsed(lines)).batches()
            return
        for chunk in self._pieces(_CHUNK):
            batch = self._split_regular(chunk)
            yield from [batch] if batch else Rows(self._parsed(io.StringIO(chunk))).batches()

    def _split_regular(self, chunk: str) -> Batch | None:
        """Several times faster than the csv module, where every line has the same cells."""
        mark, lines = self._mark, chunk.count("\n")
        marks = mark * chunk.partition("\n")[0].count(mark) + "\n"
        others = bytes(set(range(256)) - set(marks.encode()))
        if chunk.encode("utf-8", "replace").translate(None, others) != marks.encode() * lines:
            return None
        if not chunk.endswith("\n") or "\n" + marks in "\n" + chunk:  # a blank row
            return None
        cells = chunk.replace("\n", mark).split(mark)
        if any(space in chunk for space in " \t\u00a0\u202f" if space != mark):
            cells = list(map(str.strip, cells))
        return [cells[index : -1 : len(marks)] for index in range(len(marks))]

    def _pieces(self, size: int) -> Iterator[str]:
        """The text still unread, in whole lines that make at least this many characters."""
        while (start := self._at) < len(self._text):
            progress.report(0.6 * start / len(self._text))
            self._at = self._text.find("\n", start + size) + 1 or len(self._text)
            yield self._text[start : self._at]

    def _parsed(self, lines: Iterable[str]) -> Iterator[Row]:
        try:
            for row in csv.reader(lines, delimiter=self._mark, skipinitialspace=True):
                yield list(map(str.strip, row))
        except csv.Error as error:
            raise Refusal(
                _("The file is not a table: a quotation mark is never closed, or a cell is huge.")
            ) from error
