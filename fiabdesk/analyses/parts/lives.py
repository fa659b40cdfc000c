"""The options that name columns of life data, and the lives that they give."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from fiabdesk import formats
from fiabdesk.analyses.parts.rows import exclusion_notes, skipped_notes
from fiabdesk.commands.kinds import ColumnName, Mark
from fiabdesk.commands.options import Options, columns_named, option
from fiabdesk.language import N_, _, ngettext, quoted
from fiabdesk.notes import Note, warning
from fiabdesk.refusal import Refusal
from fiabdesk.results.table import Field, Table, whole
from fiabdesk.stats.arrays import Flags, Floats, Indices
from fiabdesk.stats.lifedata import LifeData, are_counts
from fiabdesk.worksheet import roles, words
from fiabdesk.worksheet.censoring import Censoring, holds_suspensions, read_censoring, read_suffixes
from fiabdesk.worksheet.column import Column, Kind, with_unit
from fiabdesk.worksheet.reading.cells import checked
from fiabdesk.worksheet.sheet import Worksheet

NUMERIC = ColumnName((Kind.NUMBER, Kind.TEXT))


@dataclass(frozen=True, eq=False)
class Lives:
    """Life data, and where in the sheet they came from."""

    data: LifeData
    name: str
    unit: str
    rows: Indices  # the worksheet row of each row of `data`
    notes: list[Note]

    @property
    def axis_label(self) -> str:
        return with_unit(self.name, self.unit)

    def age(self, value: float, digits: int = 3) -> str:
        return formats.with_unit(formats.brief(value, digits), self.unit)

    @property
    def census(self) -> str:
        failures, suspensions = self.data.failures.units, self.data.suspensions.units
        return ", ".join(
            (
                ngettext("{n} failure", "{n} failures", failures).format(n=whole(failures)),
                ngettext("{n} suspension", "{n} suspensions", suspensions).format(
                    n=whole(suspensions)
                ),
            )
        )

    @property
    def statement(self) -> list[Note]:
        """What every result says of its data."""
        text = _("Data: {name}, {census}.").format(name=self.name, census=self.census)
        return [Note("counts", text), *self.notes]

    @property
    def counts(self) -> Table:
        fields = [
            Field("failures", _("Failures"), [self.data.failures.units], whole),
            Field("right_censored", _("Suspensions"), [self.data.suspensions.units], whole),
            Field("left_censored", "", [0]),
            Field("interval_censored", "", [0]),
        ]
        return Table("counts", _("Counts"), fields, shown=False)


@dataclass(frozen=True, kw_only=True)
class LifeColumns(Options):
    time: str | None = option(
        None,
        NUMERIC,
        N_("Times"),
        N_("Ages at failure or suspension, such as times between failures."),
    )
    censor: str | None = option(
        None,
        ColumnName(),
        N_("Censoring"),
        N_("Marks that tell failures (F) from suspensions (S)."),
    )
    censored: tuple[str, ...] = option(
        (),
        Mark("censor"),
        N_("Mark of a suspension"),
        N_("Needed only for unusual marks."),
        many=True,
        rare=True,
    )
    count: str | None = option(
        None, NUMERIC, N_("Counts"), N_("How many units each row stands for."), rare=True
    )

    def guessed(self, sheet: Worksheet) -> Self:
        if self.time is not None:
            return self
        taken = [sheet.find(name) for name in columns_named(self)]
        count = None if self.count else roles.named(sheet, words.COUNT_HEADERS, taken)
        time = roles.time_column(sheet, [*taken, count])
        censor = None if self.censor else roles.status_column(sheet, [*taken, count, time])
        found = {"time": time, "censor": censor, "count": count}
        named = {role: sheet.reference(i) for role, i in found.items() if i is not None}
        return replace(self, **named)  # type: ignore[arg-type]

    def preview(self, sheet: Worksheet) -> str:
        return self.lives(sheet).census

    def lives(self, sheet: Worksheet) -> Lives:
        if self.time is None:
            message = _("No column of times was found. Enter times in a column, or choose one.")
            raise Refusal(message, "time")
        times = checked(sheet.column(self.time, "time"), Kind.NUMBER, sheet.included, "time")
        rows = sheet.included & ~times.missing
        if not rows.any():
            message = _("Column {name} holds no time to analyse. Enter some, or include its rows.")
            raise Refusal(message.format(name=quoted(times.name)), "time")
        failed, marks = self._censoring(sheet, times, rows)
        counts = self._counts(sheet, rows)
        notes = [
            *marks,
            *skipped_notes(sheet, columns_named(self), times.missing),
            *exclusion_notes(sheet, ~times.missing),
            *self._overlooked(sheet, rows),
        ]
        data = LifeData.right_censored(times.values[rows], failed[rows], counts)
        return Lives(data, times.name, times.unit, np.flatnonzero(rows), notes)

    def _censoring(self, sheet: Worksheet, times: Column, rows: Flags) -> Censoring:
        if self.censored and self.censor is None:
            raise Refusal(_("Choose the column that holds the censoring marks."), "censor")
        censoring = Censoring(np.ones(sheet.rows, dtype=np.bool_), [])
        if self.censor is not None:
            censoring = read_censoring(sheet.column(self.censor, "censor"), rows, self.censored)
        if times.remarks is None:
            return censoring
        suffixes = read_suffixes(times, rows)
        return Censoring(censoring.failed & suffixes.failed, censoring.notes + suffixes.notes)

    def _counts(self, sheet: Worksheet, rows: Flags) -> Floats | None:
        if self.count is None:
            return None
        column = checked(sheet.column(self.count, "count"), Kind.NUMBER, rows, "count")
        wrong = rows & ~are_counts(column.values)
        if wrong.any():
            message = _(
                "Row {row} of column {name} must hold a whole number of units, zero or more."
            )
            raise Refusal(message.format(row=wrong.argmax() + 1, name=quoted(column.name)), "count")
        return column.values[rows]

    def _overlooked(self, sheet: Worksheet, rows: Flags) -> list[Note]:
        """Warnings on columns that would change the result, had they been chosen."""
        taken = [sheet.find(name) for name in columns_named(self)]
        notes = []
        status = None if self.censor else roles.status_column(sheet, taken)
        if status is not None and holds_suspensions(sheet.column(sheet.reference(status)), rows):
            text = _(
                "Column {name} looks like censoring marks but was not used, so its suspensions "
                "count as failures. Choose it as the censoring column (--censor)."
            )
            notes.append(
                warning("censor-unused", text.format(name=quoted(sheet.reference(status))))
            )
        count = None if self.count else roles.named(sheet, words.COUNT_HEADERS, taken)
        if count is not None and (sheet.columns[count].values != 1).any():
            text = _(
                "Column {name} looks like counts but was not used, so each row is one unit. "
                "Choose it as the column of counts (--count)."
            )
            notes.append(warning("count-unused", text.format(name=quoted(sheet.reference(count)))))
        return notes
