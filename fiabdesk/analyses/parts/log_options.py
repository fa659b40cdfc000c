"""The options that read a maintenance log, and the lives that it gives."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from fiabdesk import formats
from fiabdesk.analyses.parts.columns import NUMERIC
from fiabdesk.analyses.parts.log import Log
from fiabdesk.analyses.parts.rows import exclusion_notes, skipped_notes
from fiabdesk.analyses.parts.samples import numbers
from fiabdesk.commands.kinds import Choice, ColumnName, Mark, Moment
from fiabdesk.commands.options import Options, columns_named, declared, option, when
from fiabdesk.language import N_, _, ngettext, quoted
from fiabdesk.notes import Note, warning
from fiabdesk.refusal import Refusal
from fiabdesk.results.table import whole
from fiabdesk.stats.arrays import Flags, Floats, Indices
from fiabdesk.stats.maintenance.events import Events, Histories
from fiabdesk.worksheet import roles, words
from fiabdesk.worksheet.column import Column, Kind, Texts, texts
from fiabdesk.worksheet.reading.cells import checked
from fiabdesk.worksheet.reading.dates import looks_like_date
from fiabdesk.worksheet.sheet import Worksheet

DATES = ColumnName((Kind.DATE, Kind.TEXT))
PERIOD, STOPS = N_("Period"), N_("Stops")
_SECONDS = {"days": 86400.0, "hours": 3600.0}


@dataclass(frozen=True, kw_only=True)
class LogOptions(Options):
    date: str | None = option(None, DATES, N_("Dates"), N_("When each event happened."))
    asset: str | None = option(
        None, ColumnName(), N_("Assets"), N_("Which equipment it happened to.")
    )
    cause: str | None = option(None, ColumnName(), N_("Causes"))
    preventive: tuple[str, ...] = option(
        (),
        Mark("cause"),
        N_("Preventive renewals"),
        N_("They end a life as a suspension."),
        many=True,
        when=when("cause"),
    )
    ignore: tuple[str, ...] = option(
        (),
        Mark("cause"),
        N_("Ignored"),
        N_("They do not end a life. All other causes are failures."),
        many=True,
        when=when("cause"),
    )
    failure: tuple[str, ...] = option(
        (), Mark("cause"), N_("Only these are failures"), many=True, rare=True, when=when("cause")
    )
    unit: str = option(
        "days", Choice({"days": N_("Days"), "hours": N_("Hours")}), N_("Count time in"), rare=PERIOD
    )
    since: str | None = option(
        None,
        Moment(),
        N_("Commissioned on"),
        N_("By default, each asset starts at its first event."),
        rare=PERIOD,
    )
    commissioned: str | None = option(None, DATES, N_("Or a column of such dates"), rare=PERIOD)
    until: str | None = option(
        None,
        Moment(),
        N_("Observed until"),
        N_("By default, the last date of the log."),
        rare=PERIOD,
    )
    meter: str | None = option(
        None,
        NUMERIC,
        N_("Meter readings"),
        N_("In place of dates: hours run, kilometres or cycles."),
        rare=PERIOD,
    )
    restored: str | None = option(None, DATES, N_("Back in service on"), rare=STOPS)
    downtime: str | None = option(
        None,
        NUMERIC,
        N_("Or length of the stop"),
        N_("In hours, unless the column has another unit."),
        rare=STOPS,
    )

    def guessed(self, sheet: Worksheet) -> Self:
        if self.date or self.meter:
            return self
        dates = roles.dated(sheet)
        restored = None if self.downtime else roles.headed(sheet, words.RESTORED_HEADERS, dates[1:])
        labels = [index for index in sheet.used if index not in dates]
        cause = roles.headed(
            sheet,
            words.CAUSE_HEADERS,
            [i for i in labels if not words.mentions(sheet.at(i).name, words.ASSET_HEADERS)],
        )
        asset = roles.headed(sheet, words.ASSET_HEADERS, labels)
        if asset is None:
            asset = next(
                (
                    i
                    for i in labels
                    if i != cause
                    and sheet.at(i).kind is Kind.TEXT
                    and not words.mentions(sheet.at(i).name, words.FAMILY_HEADERS)
                ),
                None,
            )
        meter = None if dates else roles.named(sheet, words.METER_HEADERS)
        return self.naming(
            sheet,
            date=next(iter(dates), None),
            asset=asset,
            cause=cause,
            restored=restored,
            meter=meter,
        )

    def preview(self, sheet: Worksheet) -> str:
        return self.log(sheet).census

    def log(self, sheet: Worksheet) -> Log:
        if not (self.date or self.meter):
            raise Refusal(
                _("No column of dates was found. Choose one, or a column of meter readings."),
                "date",
            )
        clock = (
            numbers(sheet, self.meter, "meter")
            if self.meter
            else numbers(sheet, self.date or "", "date", Kind.DATE)
        )
        tags = (
            sheet.column(self.asset, "asset")
            if self.asset
            else Column("", Kind.TEXT, np.full(sheet.rows, sheet.name, dtype=object))
        )
        missing = clock.missing | tags.missing
        rows = np.flatnonzero(sheet.included & ~missing)
        if not len(rows):
            raise Refusal(_("No row has both a date and an asset. Check the columns."), "asset")
        names, first_rows, assets, respelt = _assets(tags, rows)
        causes, failed, counted = self._causes(sheet)
        if self.meter:
            _check_meters(sheet, clock, rows, assets)
        times = clock.values[rows]
        ends = np.full(len(names), -np.inf)
        restored, stop_notes = self._restorations(sheet, clock, rows)
        np.maximum.at(ends, assets, times)
        if self.until is not None or not self.meter:  # each meter runs for its own asset alone
            ends[:] = (
                max(times.max(), restored.max()) if self.until is None else self._moment("until")
            )
        starts = self._commissionings(sheet, rows, assets, len(names))
        within = (times <= ends[assets]) & ~(times < starts[assets])
        logged = Events(assets, times, restored, failed[rows], rows).where(within & counted[rows])
        new = np.flatnonzero(starts < ends)
        births = Events(
            new, starts[new], starts[new], np.zeros(len(new), dtype=np.bool_), np.full(len(new), -1)
        )
        events = Events._make(map(np.concatenate, zip(logged, births, strict=True)))
        merged = events.merged() if len(events.times) else events
        if not len(events.times) or not (histories := Histories.between(merged, ends)).times.any():
            raise Refusal(
                _(
                    "The log gives no life: an asset needs two events, or one before the end of "
                    "observation. Check the causes and the period."
                )
            )
        notes = [
            *self._period_notes(ends),
            *_event_notes(
                len(events.times) - len(merged.times),
                int((~within).sum()),
                int((~counted[rows]).sum()),
            ),
            *[
                Note(
                    "assets-respelt",
                    _("Names that differ only in case, accents or spaces are one asset."),
                )
            ]
            * respelt,
            *stop_notes,
            *skipped_notes(sheet, columns_named(self), missing),
            *exclusion_notes(sheet, ~missing),
            *self._overlooked(sheet),
            *self._cause_notes(causes, failed),
        ]
        unit = clock.unit if self.meter else {"days": _("days"), "hours": "h"}[self.unit]
        return Log(
            histories,
            merged,
            names,
            first_rows,
            causes,
            clock,
            unit,
            1.0 if self.meter else _SECONDS[self.unit],
            notes,
        )

    def _moment(self, name: str) -> float:
        text = getattr(self, name)
        if looks_like_date(text) == bool(self.meter):
            raise Refusal(
                _("With meter readings, give a reading here.")
                if self.meter
                else _("Write the date {text} as year-month-day, as in 2025-12-31.").format(
                    text=quoted(text)
                ),
                name,
            )
        return Moment.value(text)

    def _causes(self, sheet: Worksheet) -> tuple[Texts, Flags, Flags]:
        """For each row: its cause, whether it is a failure, and whether it ends a life."""
        labels, codes = (
            sheet.column(self.cause, "cause").levels
            if self.cause
            else ([""], np.zeros(sheet.rows, dtype=np.intp))
        )
        folded, chosen = np.array(list(map(words.fold, labels))), {}
        for name in ("preventive", "ignore", "failure"):
            if getattr(self, name) and self.cause is None:
                raise Refusal(_("Choose the column of causes."), "cause")
            chosen[name] = np.isin(folded, list(map(words.fold, getattr(self, name))))
        if (np.sum([*chosen.values()], axis=0) > 1).any():
            raise Refusal(_("A cause is in two lists. Leave it in one."), "ignore")
        failed = chosen["failure"] if self.failure else ~(chosen["preventive"] | chosen["ignore"])
        return (
            np.append(texts(labels)[codes], texts([""])),
            failed[codes],
            (failed | chosen["preventive"])[codes],
        )

    def _restorations(
        self, sheet: Worksheet, clock: Column, rows: Indices
    ) -> tuple[Floats, list[Note]]:
        times, name = clock.values[rows], "restored" if self.restored else "downtime"
        if not (self.restored or self.downtime):
            return times, []
        if self.meter or (self.restored and self.downtime):
            raise Refusal(_("Stops go with dates, and are given one way only. Clear this."), name)
        column = numbers(
            sheet, getattr(self, name), name, Kind.DATE if self.restored else Kind.NUMBER
        )
        restored = (
            column.values[rows]
            if self.restored
            else times + column.values[rows] * 3600 * _hours_in(column)
        )
        if (early := restored < times).any():
            raise Refusal(
                _("Row {row} ends before it starts. Correct or exclude that row.").format(
                    row=rows[early.argmax()] + 1
                )
            )
        n = int(np.isnan(restored).sum())
        text = ngettext(
            "{n} event has no end of stop, and counts as instant.",
            "{n} events have no end of stop, and count as instant.",
            n,
        )
        return np.fmax(restored, times), [warning("stop-missing", text.format(n=whole(n)))] * bool(
            n
        )

    def _commissionings(
        self, sheet: Worksheet, rows: Indices, assets: Indices, size: int
    ) -> Floats:
        starts = np.full(size, np.nan)
        if self.commissioned:
            column = checked(
                sheet.column(self.commissioned, "commissioned"),
                Kind.NUMBER if self.meter else Kind.DATE,
                sheet.included,
                "commissioned",
            )
            np.fmin.at(starts, assets, column.values[rows])
        return np.where(
            np.isnan(starts), np.nan if self.since is None else self._moment("since"), starts
        )

    def _period_notes(self, ends: Floats) -> list[Note]:
        start = (
            _("Each asset is followed from its commissioning.")
            if self.since or self.commissioned
            else _(
                "Each asset is followed from its first event, which starts a life and so ends none."
            )
        )
        end = (
            _("The last life still runs at its last reading.")
            if self.meter
            else _("The last life still runs on {date}.").format(date=formats.date(ends[0]))
        )
        return [Note("period", f"{start} {end}")]

    def _cause_notes(self, causes: Texts, failed: Flags) -> list[Note]:
        seen, notes = set(map(words.fold, set(causes.tolist()))), []
        for each in declared(type(self)):
            if isinstance(each.kind, Mark) and (named := each.values(self)):
                notes.append(
                    Note(
                        each.name,
                        _("{place}: {message}").format(
                            place=_(each.label), message=", ".join(map(quoted, named))
                        )
                        + ".",
                    )
                )
                text = _("No event has the cause {cause}. Check its spelling.")
                notes += [
                    warning("cause-unseen", text.format(cause=quoted(cause)))
                    for cause in named
                    if words.fold(cause) not in seen
                ]
        doubtful = (
            []
            if self.failure
            else sorted(
                c
                for c in set(causes[:-1][failed].tolist())
                if words.mentions(c, words.PREVENTIVE_CAUSES)
            )
        )
        text = _(
            "Counted as failures, though they sound planned: {causes}. If they are, tick them as "
            "preventive or ignored."
        )
        return notes + [
            warning(
                "preventive-as-failure", text.format(causes=", ".join(map(quoted, doubtful[:4])))
            )
        ] * bool(doubtful)

    def _overlooked(self, sheet: Worksheet) -> list[Note]:
        found = None if self.asset else roles.headed(sheet, words.ASSET_HEADERS, sheet.used)
        if found is None or len(sheet.at(found).levels[0]) < 2:
            return []
        text = _(
            "Column {name} looks like assets but was not used, so all events count as one "
            "asset's. Choose it (--asset)."
        )
        return [warning("asset-unused", text.format(name=quoted(sheet.reference(found))))]


def _assets(tags: Column, rows: Indices) -> tuple[Texts, Indices, Indices, bool]:
    """Their names in order, a row for each, each row's asset, and whether spellings were joined."""
    labels, codes = tags.levels
    used, first, places = np.unique(codes[rows], return_index=True, return_inverse=True)
    keys = [words.fold(labels[code]) for code in used.tolist()]
    _keys, spelt, joined = np.unique(keys, return_index=True, return_inverse=True)
    return texts(labels)[used[spelt]], rows[first[spelt]], joined[places], len(spelt) < len(used)


def _hours_in(column: Column) -> float:
    unit = column.unit or words.unit_named(column.name)
    if (hours := words.conversion(unit, "h")) is None:
        raise Refusal(
            _(
                "{unit} is not a known unit of time. Give the column another, with Data > Unit."
            ).format(unit=quoted(unit)),
            "downtime",
        )
    return hours


def _check_meters(sheet: Worksheet, clock: Column, rows: Indices, assets: Indices) -> None:
    """Against the log's dates, if it has some."""
    for dates in [sheet.column(sheet.reference(i)) for i in roles.dated(sheet)[:1]]:
        if dates.kind is Kind.DATE:
            order = np.lexsort((clock.values[rows], dates.values[rows], assets))
            back = (
                (np.diff(clock.values[rows][order]) < 0)
                & (np.diff(assets[order]) == 0)
                & ~dates.missing[rows][order][1:]
            )
            if back.any():
                message = _(
                    "The meter goes back on row {row}. Correct it; if it was replaced, add its "
                    "last reading to the later ones."
                )
                raise Refusal(message.format(row=rows[order[back.argmax() + 1]] + 1))


def _event_notes(merged: int, outside: int, ignored: int) -> list[Note]:
    wording = (
        (
            "events-merged",
            merged,
            ngettext(
                "{n} event came at the same time as another of its asset, or during its stop, and "
                "counts with it.",
                "{n} events came at the same time as another of their asset, or during its stop, "
                "and count with it.",
                merged,
            ),
        ),
        (
            "events-outside",
            outside,
            ngettext(
                "{n} event lies outside the period.", "{n} events lie outside the period.", outside
            ),
        ),
        (
            "events-ignored",
            ignored,
            ngettext(
                "{n} event is ignored for its cause.",
                "{n} events are ignored for their cause.",
                ignored,
            ),
        ),
    )
    return [Note(code, text.format(n=whole(n))) for code, n, text in wording if n]
