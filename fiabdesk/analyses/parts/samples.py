"""Plain columns of numbers, as descriptive statistics and simple graphs read them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from fiabdesk.analyses.parts.columns import NUMERIC
from fiabdesk.analyses.parts.rows import exclusion_notes
from fiabdesk.commands.kinds import ColumnName
from fiabdesk.commands.options import Options, option
from fiabdesk.language import N_, _, quoted
from fiabdesk.notes import Note, warning
from fiabdesk.refusal import Refusal
from fiabdesk.stats.arrays import Flags, Floats, Indices
from fiabdesk.worksheet import roles
from fiabdesk.worksheet.censoring import holds_suspensions
from fiabdesk.worksheet.column import Column, Kind, with_unit
from fiabdesk.worksheet.groups import Group, groups
from fiabdesk.worksheet.reading.cells import checked
from fiabdesk.worksheet.sheet import Worksheet

MOST_GROUPS = 50


class Sample(NamedTuple):
    name: str
    unit: str
    group: str
    values: Floats
    rows: Indices
    missing: int

    @property
    def label(self) -> str:
        return with_unit(self.name, self.unit)


@dataclass(frozen=True, kw_only=True)
class Grouped(Options):
    by: str | None = option(
        None, ColumnName(), N_("Groups"), N_("A column whose values split the rows.")
    )

    def groups(self, sheet: Worksheet, rows: Flags) -> list[Group]:
        if self.by is None:
            return [Group("", np.flatnonzero(rows))]
        return groups(sheet.column(self.by, "by"), rows, MOST_GROUPS, "by")


@dataclass(frozen=True, kw_only=True)
class Variables(Options):
    column: tuple[str, ...] = option((), NUMERIC, N_("Columns"), many=True, positional=True)

    def guessed(self, sheet: Worksheet) -> Self:
        found = None if self.column else roles.time_column(sheet)
        return self if found is None else replace(self, column=(sheet.reference(found),))


@dataclass(frozen=True, kw_only=True)
class SampleOptions(Grouped, Variables):
    def preview(self, sheet: Worksheet) -> str:
        self.samples(sheet)
        return ""

    def samples(self, sheet: Worksheet) -> list[Sample]:
        if not self.column:
            raise Refusal(_("Choose a column of numbers."), "column")
        found = []
        for name in self.column:
            column = numbers(sheet, name, "column")
            for group, rows in self.groups(sheet, sheet.included):
                rows = rows[rows < len(column.trimmed())]
                known = rows[~column.missing[rows]]
                if len(known):
                    found.append(
                        Sample(
                            column.name,
                            column.unit,
                            group,
                            column.values[known],
                            known,
                            len(rows) - len(known),
                        )
                    )
        if not found:
            raise Refusal(_("Choose a column of numbers."), "column")
        return found

    def notes(self, sheet: Worksheet) -> list[Note]:
        return [
            *exclusion_notes(sheet, np.ones(sheet.rows, dtype=np.bool_)),
            *_suspension_notes(sheet, self.column),
        ]

    def series_label(self, sample: Sample) -> str:
        return ", ".join(
            filter(
                None,
                [sample.name if len(self.column) > 1 or not sample.group else "", sample.group],
            )
        )


def numbers(sheet: Worksheet, name: str, option: str, kind: Kind = Kind.NUMBER) -> Column:
    column = checked(sheet.column(name, option), kind, sheet.included, option)
    if not (sheet.included & ~column.missing).any():
        message = _("Column {name} is empty on the rows to be used. Choose another column.")
        raise Refusal(message.format(name=quoted(column.name)), option)
    return column


def _suspension_notes(sheet: Worksheet, names: Sequence[str]) -> list[Note]:
    status = roles.status_column(sheet, [sheet.find(name) for name in names])
    marked = any(sheet.column(name).remarks is not None for name in names)
    if not marked and (
        status is None
        or not holds_suspensions(sheet.column(sheet.reference(status)), sheet.included)
    ):
        return []
    text = _(
        "Suspensions count here as ordinary values. To estimate lives, use the Reliability menu."
    )
    return [warning("suspensions-ignored", text)]
