"""A table of results. Its ids serve scripts and never change; its labels serve readers."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from fiabdesk import formats
from fiabdesk.language import _
from fiabdesk.results.offers import Offer

MOST_ROWS_SHOWN = 200


class Term(NamedTuple):
    """A cell that is a word of ours, such as the name of a law."""

    id: str
    label: str


class Day(float):
    """A cell that is a date."""


def whole(value: float) -> str:
    return formats.fixed(value)


def plain(value: float) -> str:
    """For a number that the user gave, which needs no trailing zeros."""
    return formats.brief(value, 9)


def decimals(places: int) -> Callable[[float], str]:
    return lambda value: formats.fixed(value, places)


@dataclass(frozen=True, eq=False)
class Field:
    """A column of a table. One without a label is for scripts only."""

    id: str
    label: str
    values: Any  # a sequence or an array; NaN or None where there is no value
    style: Callable[[float], str] = formats.number

    @property
    def numeric(self) -> bool:
        return not any(isinstance(cell, str | Term | bool | np.bool_) for cell in self.values[:50])

    def text(self, row: int) -> str:
        cell = self.values[row]
        if isinstance(cell, Term):
            return cell.label
        if isinstance(cell, bool | np.bool_):
            return _("yes") if cell else _("no")
        if isinstance(cell, str):
            return cell
        if cell is None or math.isnan(cell):
            return formats.MISSING
        return formats.date(cell) if isinstance(cell, Day) else self.style(cell)


@dataclass(frozen=True, eq=False)
class Table:
    id: str
    title: str
    fields: list[Field]
    caption: str = ""
    shown: bool = True  # False for a table that the sentences or a graph already tell
    sortable: bool = False  # the window then also shows it beside the graphs
    opens: Callable[[int], Offer] | None = None  # there, what a row leads to

    def __len__(self) -> int:
        return len(self.fields[0].values) if self.fields else 0

    def field(self, id_: str) -> Field:
        return next(each for each in self.fields if each.id == id_)

    @property
    def labelled(self) -> list[Field]:
        return [each for each in self.fields if each.label]

    @property
    def footnote(self) -> str:
        return self.footnote_after(MOST_ROWS_SHOWN)

    def footnote_after(self, shown: int) -> str:
        """The caption, and a word on the rows that are left out."""
        if len(self) <= shown:
            return self.caption
        cut = _("The first {shown} rows of {rows} are shown.")
        return f"{self.caption} {cut.format(shown=whole(shown), rows=whole(len(self)))}".strip()

    def texts(self, padding: str = "") -> Iterator[tuple[str, ...]]:
        """The rows of a page. With `padding`, numbers set flush right line up on their marks."""
        rows = range(min(len(self), MOST_ROWS_SHOWN))
        columns = []
        for each in self.labelled:
            cells = [each.text(row) for row in rows]
            columns.append(_aligned(cells, padding) if padding and each.numeric else cells)
        return zip(*columns, strict=True)


def _aligned(cells: list[str], padding: str) -> list[str]:
    """`padding` is a space as wide as a digit, then one as wide as the decimal mark."""
    mark = formats.conventions().decimal
    if any("e" in cell or "%" in cell for cell in cells):
        return cells
    widths = [len(cell.partition(mark)[2]) for cell in cells]
    widest = max(widths, default=0)
    return [
        cell + padding[1] * (widest > 0 and mark not in cell) + padding[0] * (widest - width)
        for cell, width in zip(cells, widths, strict=True)
    ]
