"""From cells of text to a typed column, for files, pasted text and typed cells alike."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from typing import Self

import numpy as np

from fiabdesk import formats
from fiabdesk.language import _, quoted
from fiabdesk.refusal import Refusal
from fiabdesk.stats.arrays import Flags
from fiabdesk.worksheet.column import Column, Kind, texts
from fiabdesk.worksheet.reading.choices import Ambiguity, Choices
from fiabdesk.worksheet.reading.dates import looks_like_date, read_dates
from fiabdesk.worksheet.reading.numbers import looks_numeric, read_numbers
from fiabdesk.worksheet.reading.shapes import Shapes
from fiabdesk.worksheet.words import MISSING_CELLS

_SAMPLE = 200
# Tags such as 007 and serial numbers too long for a float would be damaged as numbers.
_IDENTIFIER = re.compile(r"0\d+|\d{17,}")


class Stored(str):
    """A cell that a workbook stores as a number or a date, and so needs no reading."""

    kind: Kind
    value: float

    def __new__(cls, kind: Kind, value: float) -> Self:
        text = formats.date(value, "ymd") if kind is Kind.DATE else formats.exact(value, ".")
        cell = super().__new__(cls, text)
        cell.kind, cell.value = kind, value
        return cell


def is_missing(cell: str) -> bool:
    return cell.casefold() in MISSING_CELLS


def kind_of(cells: Sequence[str]) -> Kind:
    """What most of the first cells are."""
    sample = list(islice((cell for cell in cells if cell and not is_missing(cell)), _SAMPLE))
    if sum(map(looks_like_date, sample)) * 2 >= max(len(sample), 1):
        return Kind.DATE
    if any(_IDENTIFIER.fullmatch(cell) and not isinstance(cell, Stored) for cell in sample):
        return Kind.TEXT
    return Kind.NUMBER if sum(map(looks_numeric, sample)) * 2 >= len(sample) else Kind.TEXT


def read_cells(cells: Sequence[str], kind: Kind, choices: Choices, wary: bool = False) -> Column:
    """The cells as a column of this kind. Raises `Ambiguity` if they read two ways."""
    if kind is Kind.TEXT:
        cleaned = {cell: "" if is_missing(cell) else _active(str(cell)) for cell in set(cells)}
        untouched = all(cell is clean for cell, clean in cleaned.items())
        return Column("", kind, texts(cells if untouched else map(cleaned.__getitem__, cells)))
    if kind is Kind.DATE:
        return read_dates(Shapes(cells), choices.dates)
    return read_numbers(Shapes(cells), choices.decimal, wary).column


def _active(cell: str) -> str:
    """Without the apostrophe that keeps a spreadsheet from taking text for a formula."""
    return cell[1:] if cell.startswith(("'=", "'+", "'-", "'@")) else cell


def converted(column: Column, kind: Kind, choices: Choices) -> Column:
    """The column as another kind. A cell that does not convert is kept as a remark."""
    if kind is column.kind:
        return column
    if kind is Kind.TEXT:
        return column.holding(Column("", kind, texts(column.cells())))
    try:
        read = read_cells(column.cells(), kind, choices, wary=True)
    except Ambiguity as doubt:
        raise about(column.name, doubt) from None
    return replace(column.holding(read), unit=column.unit or read.unit)


def about(name: str, doubt: Ambiguity) -> Ambiguity:
    message = _("Column {name}: {doubt}").format(name=quoted(name), doubt=doubt.message)
    return Ambiguity(message, doubt.option)


def checked(column: Column, kind: Kind, rows: Flags, option: str | None = None) -> Column:
    """The column as numbers or dates, refused if one of `rows` holds anything else."""
    if (column.kind, kind) == (Kind.DATE, Kind.NUMBER):
        message = _(
            "Column {name} holds dates, not numbers. Choose another, or turn a log of dates into "
            "lives with the command history."
        )
        raise Refusal(message.format(name=quoted(column.name)), option)
    try:
        column = converted(column, kind, Choices())
    except Ambiguity as doubt:
        cure = _("Choose it when opening the file, or with Data > Change Type.")
        raise Ambiguity(f"{doubt.message} {cure}", doubt.option) from None
    strays = column.strays[rows[column.strays]]
    if len(strays):
        message = (
            _("Row {row} of column {name} holds {cell}, which is not a date. Correct or clear it.")
            if kind is Kind.DATE
            else _(
                "Row {row} of column {name} holds {cell}, which is not a number. Correct or clear "
                "it."
            )
        )
        row = int(strays[0])
        cell = quoted(column.text(row))
        # Another column is the cure only if this one holds nothing of the kind.
        blamed = option if np.isnan(column.values).all() else None
        raise Refusal(message.format(row=row + 1, name=quoted(column.name), cell=cell), blamed)
    return column
