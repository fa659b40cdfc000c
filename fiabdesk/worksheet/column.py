"""A column of a worksheet. It never changes: an edit makes a new one."""

import itertools
import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fiabdesk import formats
from fiabdesk.language import N_
from fiabdesk.stats.arrays import Flags, Indices

Texts = NDArray[np.object_]

_FIRST_DAY, _LAST_DAY = -62135596801, 253402300799

# What a column or a sheet keeps through every edit, so that results can follow it.
new_key = itertools.count(1).__next__


class Kind(StrEnum):
    NUMBER = "number"
    TEXT = "text"
    DATE = "date"


KIND_LABELS = {Kind.NUMBER: N_("Numeric"), Kind.TEXT: N_("Text"), Kind.DATE: N_("Date")}


def texts(cells: Iterable[str]) -> Texts:
    return np.fromiter(cells, dtype=object)


def with_unit(label: str, unit: str) -> str:
    """The label and its unit, unless it already names it."""
    named = unit.casefold() in re.split(r"[\s()\[\]]", label.casefold())
    return f"{label} ({unit})" if unit and not named else label


def blanks(kind: Kind, rows: int) -> NDArray[Any]:
    return np.full(rows, "", dtype=object) if kind is Kind.TEXT else np.full(rows, np.nan)


@dataclass(frozen=True, eq=False)
class Column:
    """Numbers and dates are floats, NaN if missing; texts are strings, empty if missing.

    `remarks` keeps what a cell of a numeric or date column holds besides its value: the + of
    1750+, or the whole of a typo such as 4O5. Nothing that the user entered is dropped.
    """

    name: str = ""
    kind: Kind = Kind.NUMBER
    values: NDArray[Any] = field(default_factory=lambda: np.empty(0))
    remarks: Texts | None = None
    unit: str = ""
    formula: str = ""
    key: int = field(default_factory=new_key)

    def __len__(self) -> int:
        return len(self.values)

    @cached_property
    def missing(self) -> Flags:
        if self.kind is Kind.TEXT:
            return self.values == ""
        empty = np.isnan(self.values)
        return empty if self.remarks is None else empty & (self.remarks == "")

    @cached_property
    def strays(self) -> Indices:
        """The rows that hold text where a number or a date belongs."""
        if self.remarks is None:
            return np.empty(0, dtype=np.intp)
        return np.flatnonzero(np.isnan(self.values) & ~self.missing)

    @cached_property
    def levels(self) -> tuple[list[str], Indices]:
        """The distinct cells as neutral text, and each row's place among them."""
        if self.kind is not Kind.TEXT and self.remarks is None:
            _, first, codes = np.unique(self.values, return_index=True, return_inverse=True)
            return [self.text(row, ".", "ymd") for row in first.tolist()], codes
        cells = self.cells(".", "ymd")
        places = {cell: place for place, cell in enumerate(dict.fromkeys(cells))}
        return list(places), np.fromiter(map(places.__getitem__, cells), np.intp, len(cells))

    def text(self, row: int, decimal: str | None = None, date_order: str | None = None) -> str:
        """A cell in full, in the user's conventions unless others are given."""
        if row >= len(self.values):
            return ""
        value = self.values[row]
        if self.kind is Kind.TEXT:
            return value
        remark = "" if self.remarks is None else self.remarks[row]
        if math.isnan(value):
            return remark
        if self.kind is Kind.DATE:
            return formats.date(value, date_order)
        return formats.exact(value, decimal) + remark

    def cells(self, decimal: str | None = None, date_order: str | None = None) -> list[str]:
        if self.kind is Kind.TEXT:
            return self.values.tolist()
        return [self.text(row, decimal, date_order) for row in range(len(self))]

    def holding(self, other: "Column") -> "Column":
        """This column, with the cells of another."""
        return replace(self, kind=other.kind, values=other.values, remarks=other.remarks)

    def validated(self) -> "Column":
        """With infinite numbers, and dates outside the years 1 to 9999, made missing."""
        if self.kind is Kind.TEXT:
            return self
        least, most = (_FIRST_DAY, _LAST_DAY) if self.kind is Kind.DATE else (-math.inf, math.inf)
        return replace(
            self, values=np.where((self.values > least) & (self.values < most), self.values, np.nan)
        )

    def take(self, rows: Indices) -> "Column":
        """These rows in this order. A row beyond the end, or −1, gives a missing cell."""
        rows = np.where(rows < len(self), rows, -1)
        values = np.concatenate((self.values, blanks(self.kind, 1)))[rows]
        remarks = None if self.remarks is None else np.append(self.remarks, texts([""]))[rows]
        return replace(self, values=values, remarks=remarks)

    def padded(self, rows: int) -> "Column":
        return self if rows == len(self) else self.take(np.arange(rows))

    def trimmed(self) -> "Column":
        """Without the missing cells at its end, nor remarks if all are empty."""
        filled = ~self.missing
        end = len(self) - int(filled[::-1].argmax()) if filled.any() else 0
        remarks = self.remarks
        if remarks is not None:
            remarks = remarks[:end] if (remarks != "").any() else None
        if end == len(self) and (remarks is None) == (self.remarks is None):
            return self
        return replace(self, values=self.values[:end], remarks=remarks)

    def put(self, rows: Indices, cells: "Column") -> "Column":
        """With `cells`, of the same kind, written at `rows`."""
        grown = self.padded(max(len(self), int(rows.max(initial=-1)) + 1))
        values = grown.values.copy()
        values[rows] = cells.values
        remarks = None
        if grown.remarks is not None or cells.remarks is not None:
            remarks = (
                blanks(Kind.TEXT, len(grown)) if grown.remarks is None else grown.remarks.copy()
            )
            remarks[rows] = "" if cells.remarks is None else cells.remarks
        return replace(self, values=values, remarks=remarks).trimmed()
