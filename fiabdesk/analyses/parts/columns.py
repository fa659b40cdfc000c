"""The options that name columns of life data, and the lives that they give."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from fiabdesk.analyses.parts.ageing import trend_notes
from fiabdesk.analyses.parts.lives import Lives
from fiabdesk.analyses.parts.rows import exclusion_notes, skipped_notes
from fiabdesk.commands.kinds import ColumnName, Mark, Number
from fiabdesk.commands.options import Options, columns_named, option, when
from fiabdesk.language import N_, _, quoted
from fiabdesk.notes import Note, warning
from fiabdesk.refusal import Refusal
from fiabdesk.results.table import whole
from fiabdesk.stats.arrays import Flags, Floats
from fiabdesk.stats.lifedata import Ages, LifeData, are_counts
from fiabdesk.worksheet import roles, words
from fiabdesk.worksheet.censoring import Censoring, holds_suspensions, read_censoring, read_suffixes
from fiabdesk.worksheet.column import Column, Kind
from fiabdesk.worksheet.reading.cells import checked
from fiabdesk.worksheet.sheet import Worksheet

NUMERIC = ColumnName((Kind.NUMBER, Kind.TEXT))
DATA = N_("Data")


@dataclass(frozen=True, kw_only=True)
class TimeColumns(Options):
    """Exact ages, with their marks and their counts."""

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
        rare=DATA,
        when=when("censor"),
    )
    count: str | None = option(
        None, NUMERIC, N_("Counts"), N_("How many units each row stands for."), rare=DATA
    )

    def guessed(self, sheet: Worksheet) -> Self:
        if self.time is not None:
            return self
        taken = [sheet.find(name) for name in columns_named(self)]
        count = None if self.count else roles.named(sheet, words.COUNT_HEADERS, taken)
        time = roles.time_column(sheet, [*taken, count])
        censor = None if self.censor else roles.status_column(sheet, [*taken, count, time])
        return self.naming(sheet, time=time, censor=censor, count=count)

    def preview(self, sheet: Worksheet) -> str:
        return self.lives(sheet).census

    def lives(self, sheet: Worksheet, within: Flags | None = None) -> Lives:
        """`within` keeps to some rows."""
        times, rows = self._times(sheet, "time", within)
        failed, notes = self._censoring(sheet, times, rows)
        data = LifeData.right_censored(times.values[rows], failed[rows], self._counts(sheet, rows))
        notes += self._row_notes(sheet, times.missing, rows)
        return Lives(
            data,
            times.name,
            times.unit,
            np.flatnonzero(rows),
            notes,
            trend=trend_notes(sheet, times, failed, rows),
        )

    def _times(self, sheet: Worksheet, option: str, within: Flags | None) -> tuple[Column, Flags]:
        if getattr(self, option) is None and roles.dated(sheet):
            raise Refusal(
                _(
                    "No column of times was found. If this is a log of dates, first choose "
                    "Maintenance > Log to Lives (the command history)."
                ),
                option,
            )
        if getattr(self, option) is None:
            raise Refusal(
                _("No column of times was found. Enter times in a column, or choose one."), option
            )
        times = checked(
            sheet.column(getattr(self, option), option), Kind.NUMBER, sheet.included, option
        )
        rows = sheet.included & ~times.missing & (True if within is None else within)
        if option == "time" and not rows.any():
            raise _nothing_in(times, option)
        return times, rows

    def _row_notes(self, sheet: Worksheet, missing: Flags, rows: Flags) -> list[Note]:
        return [
            *skipped_notes(sheet, columns_named(self), missing),
            *exclusion_notes(sheet, ~missing),
            *self._overlooked(sheet, rows),
        ]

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
        status = None if self.censor else roles.status_column(sheet, [sheet.find(self.time or "")])
        if status is not None and holds_suspensions(sheet.column(sheet.reference(status)), rows):
            text = _(
                "Column {name} looks like censoring marks but was not used, so its suspensions "
                "count as failures. Choose it as the censoring column (--censor)."
            )
            notes.append(
                warning("censor-unused", text.format(name=quoted(sheet.reference(status))))
            )
        not_lives = (words.METER_HEADERS | words.REPAIR_HEADERS) - {"km"}
        name = sheet.column(self.time).name if self.time else ""
        if words.mentions(name, not_lives) and roles.dated(sheet):
            text = _(
                "Column {name} looks like the meter readings or repairs of a log, which are not "
                "lives. Choose Maintenance > Log to Lives first (the command history)."
            )
            notes.append(warning("raw-log", text.format(name=quoted(name))))
        count = None if self.count else roles.named(sheet, words.COUNT_HEADERS, taken)
        if count is not None and (sheet.columns[count].values != 1).any():
            text = _(
                "Column {name} looks like counts but was not used, so each row is one unit. "
                "Choose it as the column of counts (--count)."
            )
            notes.append(warning("count-unused", text.format(name=quoted(sheet.reference(count)))))
        return notes


@dataclass(frozen=True, kw_only=True)
class LifeColumns(TimeColumns):
    """Any censoring."""

    start: str | None = option(
        None,
        NUMERIC,
        N_("Start of interval"),
        N_("In place of times. With no start, the unit had failed by the end."),
        rare=DATA,
    )
    end: str | None = option(
        None,
        NUMERIC,
        N_("End of interval"),
        N_("With no end, the unit still ran at the start."),
        rare=DATA,
    )
    units: int | None = option(
        None,
        Number(least=1, most=1e15, whole=True),
        N_("Units on test"),
        N_("Those that are not listed still ran at the end."),
        rare=DATA,
    )
    until: float | None = option(
        None,
        Number(),
        N_("End of the test"),
        N_("By default, the last time listed."),
        rare=DATA,
        when=when("units"),
    )
    censor_at: float | None = option(
        None,
        Number(),
        N_("Suspend at age"),
        N_("Times from this age on count as suspensions at it."),
        rare=DATA,
    )
    stop_after: int | None = option(
        None,
        Number(least=1, whole=True),
        N_("Suspend after failure no."),
        N_("Later times count as suspensions at that failure."),
        rare=DATA,
    )

    def guessed(self, sheet: Worksheet) -> Self:
        if self.time or self.start or self.end:
            return self
        start, end = (
            roles.named(sheet, headers) for headers in (words.START_HEADERS, words.END_HEADERS)
        )
        timed = roles.named(sheet, words.TIME_HEADERS, (start, end))
        if start is None or end in (None, start) or timed is not None:
            return super().guessed(sheet)
        count = roles.named(sheet, words.COUNT_HEADERS | words.FAILURE_HEADERS, (start, end))
        if count is None and len(sheet.used) == 3:  # beside classes, a third column counts them
            count = next(iter(roles.numeric(sheet, (start, end))), None)
        return self.naming(sheet, start=start, end=end, count=count)

    def lives(self, sheet: Worksheet, within: Flags | None = None) -> Lives:
        lives = (
            self._between(sheet, within) if self.start or self.end else super().lives(sheet, within)
        )
        if self.until is not None and self.units is None:
            raise Refusal(_("Say how many units were on test."), "units")
        if self.units is not None:
            lives = self._with_survivors(lives, self.units)
        if self.stop_after is not None:
            if lives.data.intervals.units or self.stop_after > lives.data.failed:
                message = _("The data have {n} failures at known ages. Choose one of those.")
                raise Refusal(message.format(n=lives.data.failures.units), "stop_after")
            times = np.sort(lives.data.failures.times)
            last = times[np.argmax(lives.data.failures.before(times, "right") >= self.stop_after)]
            lives = _stopped(lives, last, np.nextafter(last, np.inf))
        if self.censor_at is not None:
            lives = _stopped(lives, self.censor_at, self.censor_at)
        if not lives.data.units:
            raise Refusal(_("Every count is 0. Enter how many units each row stands for."), "count")
        return lives

    def _between(self, sheet: Worksheet, within: Flags | None) -> Lives:
        if self.time is not None:
            raise Refusal(_("Choose either times, or the starts and ends of intervals."), "time")
        if self.start is None or self.end is None:
            raise Refusal(
                _("Intervals need both a column of starts and a column of ends."),
                "end" if self.start else "start",
            )
        (starts, started), (ends, ended) = (
            self._times(sheet, side, within) for side in ("start", "end")
        )
        rows = started | ended
        if not rows.any():
            raise _nothing_in(ends, "end")
        if (backwards := rows & (starts.values > ends.values)).any():
            raise Refusal(
                _("Row {row} ends before it starts. Correct or exclude that row.").format(
                    row=backwards.argmax() + 1
                )
            )
        failed, notes = self._censoring(sheet, starts, rows)
        low = np.where(failed | started, starts.values, ends.values)
        data = LifeData.interval_censored(
            low[rows], np.where(failed, ends.values, np.nan)[rows], self._counts(sheet, rows)
        )
        notes += self._row_notes(sheet, starts.missing & ends.missing, rows)
        return Lives(data, _("Age"), starts.unit or ends.unit, np.flatnonzero(rows), notes)

    def _with_survivors(self, lives: Lives, units: int) -> Lives:
        data = lives.data
        last = max(data.span[1], data.intervals.ends.max(initial=-np.inf))
        if units < data.units:
            message = _("The sheet already lists {n} units. Give at least that many.")
            raise Refusal(message.format(n=whole(data.units)), "units")
        if self.until is not None and self.until < last:
            message = _("The test cannot end before the last time listed, {age}.")
            raise Refusal(message.format(age=lives.age(last, 9)), "until")
        if units == data.units:
            return lives
        own = data.suspensions
        more = Ages(
            np.append(own.times, last if self.until is None else self.until),
            np.append(own.weights, units - data.units),
            np.append(own.rows, 0),
        )
        return replace(lives, data=replace(data, suspensions=more))


def _stopped(lives: Lives, age: float, first_unseen: float) -> Lives:
    """As if the test had stopped at this age."""
    every = lives.data.rows()
    if (astride := (every.starts < age) & (age < every.ends) & np.isfinite(every.ends)).any():
        message = _(
            "That age lies inside the interval of row {row}. Choose an age at which the units "
            "were inspected."
        )
        raise Refusal(message.format(row=lives.rows[every.rows[astride.argmax()]] + 1), "censor_at")
    unseen = np.where(every.starts == every.ends, every.ends >= first_unseen, every.ends > age)
    data = LifeData.interval_censored(
        np.minimum(every.starts, age), np.where(unseen, np.inf, every.ends), every.counts
    )
    return replace(lives, data=data, rows=lives.rows[every.rows])


def _nothing_in(column: Column, option: str) -> Refusal:
    message = _("Column {name} holds no time to analyse. Enter some, or include its rows.")
    return Refusal(message.format(name=quoted(column.name)), option)
