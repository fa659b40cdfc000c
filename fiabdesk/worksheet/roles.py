"""Guessing what each column of a sheet is for."""

from collections.abc import Collection, Iterable

import numpy as np

from fiabdesk.worksheet import words
from fiabdesk.worksheet.column import Column, Kind
from fiabdesk.worksheet.reading.dates import looks_like_date
from fiabdesk.worksheet.reading.numbers import looks_numeric
from fiabdesk.worksheet.sheet import Worksheet
from fiabdesk.worksheet.words import fold, mentions

_SAMPLE = 1000


def named(
    sheet: Worksheet, headers: frozenset[str], taken: Collection[int | None] = ()
) -> int | None:
    """The first column of numbers whose name holds one of these words."""
    return headed(sheet, headers, numeric(sheet, taken))


def headed(sheet: Worksheet, headers: frozenset[str], among: Iterable[int]) -> int | None:
    return next((i for i in among if mentions(sheet.columns[i].name, headers)), None)


def dated(sheet: Worksheet) -> list[int]:
    """Dates whose order of day and month is in doubt are kept as text."""
    return [
        i
        for i, column in enumerate(sheet.columns)
        if len(column)
        and (
            column.kind is Kind.DATE
            or (column.kind is Kind.TEXT and looks_like_date(column.values[0]))
        )
    ]


def numeric(sheet: Worksheet, taken: Collection[int | None] = ()) -> list[int]:
    return [i for i, column in enumerate(sheet.columns) if i not in taken and _has_numbers(column)]


def time_column(sheet: Worksheet, taken: Collection[int | None] = ()) -> int | None:
    """By its name; failing that, the first numbers that are not flags, counts or row numbers."""
    other_roles = (
        words.COUNT_HEADERS | words.START_HEADERS | words.END_HEADERS | words.REPAIR_HEADERS
    )
    candidates = [
        i for i in numeric(sheet, taken) if not mentions(sheet.columns[i].name, other_roles)
    ]

    def merit(index: int) -> tuple[bool, bool, bool, bool]:
        column = sheet.columns[index]
        head = column.values[:_SAMPLE]
        return (
            not _marks(column) <= {"0", "1"},
            mentions(column.name, words.TIME_HEADERS),
            bool(column.unit),
            not np.array_equal(head, np.arange(1, len(head) + 1)),
        )

    return max(candidates, key=merit, default=None)


def status_column(sheet: Worksheet, taken: Collection[int | None] = ()) -> int | None:
    """A column that evidently tells failures from suspensions."""
    custom = words.FAILURE_MARKS | words.SUSPENSION_MARKS

    def evidence(index: int) -> int:
        column = sheet.columns[index]
        marks = _marks(column)
        headed = mentions(column.name, words.STATUS_HEADERS)
        if not marks:
            return int(headed and not len(column))
        # Under a name such as Line, C and D are more likely the lines than their fates.
        lettered = bool(column.name) and not headed and marks <= {"c", "d"}
        if (marks <= custom and not lettered) or (headed and marks <= words.YES | words.NO):
            return 4 if headed else 2
        if headed and (len(marks) <= 2 or marks & custom):
            return 3 if marks & custom else 1
        alone = not column.name or len(sheet.used) == 2
        counts = mentions(column.name, words.COUNT_HEADERS)
        return int(alone and not counts and (marks == {"0", "1"} or {"f", "s"} <= marks))

    scores = {index: evidence(index) for index in sheet.used if index not in taken}
    best = max(scores, key=scores.__getitem__, default=None)
    return best if best is not None and scores[best] else None


def _marks(column: Column) -> set[str]:
    """The distinct cells near both ends: suspensions are often listed last."""
    rows = {*range(min(len(column), _SAMPLE)), *range(max(len(column) - _SAMPLE, 0), len(column))}
    return {fold(cell) for cell in {column.text(row, ".") for row in rows}} - {""}


def _has_numbers(column: Column) -> bool:
    if column.kind is Kind.TEXT:  # numbers whose decimal mark is in doubt are kept as text
        cells = [cell for cell in column.values[:20] if cell]
        return bool(cells) and 2 * sum(map(looks_numeric, cells)) > len(cells)
    return column.kind is Kind.NUMBER and len(column) > 0
