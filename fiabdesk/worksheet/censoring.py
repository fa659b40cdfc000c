"""Reading a censoring column: which marks are failures and which are suspensions."""

import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fiabdesk.language import _, listing, quoted
from fiabdesk.notes import Note, warning
from fiabdesk.refusal import Refusal
from fiabdesk.stats.arrays import Flags
from fiabdesk.worksheet import words
from fiabdesk.worksheet.column import Column
from fiabdesk.worksheet.words import fold, mentions


class Censoring(NamedTuple):
    failed: Flags
    notes: list[Note]


def read_censoring(column: Column, rows: Flags, censored: Sequence[str] = ()) -> Censoring:
    """Read the marks on `rows`. `censored` lists those of a suspension, if the user gave them."""
    labels, codes = column.levels
    present = np.flatnonzero(np.bincount(codes[rows], minlength=len(labels))).tolist()
    marks = {fold(labels[code]): labels[code] for code in reversed(present) if labels[code]}
    marks = dict(sorted(marks.items()))
    notes = []
    if censored:
        suspended = {fold(mark) for mark in censored} & set(marks)
        if not suspended:
            text = _("No row of column {name} holds {mark}, so every row is a failure.")
            mark = listing(map(quoted, censored))
            notes.append(warning("mark-absent", text.format(name=quoted(column.name), mark=mark)))
    else:
        found = suspension_marks(column.name, set(marks))
        if found is None:
            raise _unknown_marks(column, marks, rows)
        suspended = found

    unmarked = rows & column.missing
    if unmarked.any() and set(marks) != suspended:
        message = _(
            "Row {row} has a time but no mark in column {name}. Mark it as a failure or a "
            "suspension, or exclude the row."
        )
        raise Refusal(message.format(row=unmarked.argmax() + 1, name=quoted(column.name)))
    if suspended:
        notes.append(_statement(column.name, marks, suspended, told=bool(censored)))
    is_failure = np.array([fold(label) not in suspended for label in labels], dtype=np.bool_)
    return Censoring(is_failure[codes], notes)


def holds_suspensions(column: Column, rows: Flags) -> bool:
    """Whether a status column does, or might: its marks may be unknown."""
    try:
        return not read_censoring(column, rows & ~column.missing).failed[rows].all()
    except Refusal:
        return True


def read_suffixes(column: Column, rows: Flags) -> Censoring:
    """Read the marks written on the times themselves, as in 1750+."""
    assert column.remarks is not None
    marks = sorted(
        m for m in set(column.remarks[rows]) if m.casefold() in words.SUSPENSION_SUFFIXES
    )
    notes = []
    if marks:
        text = _("A time followed by {mark} is a suspension.")
        notes.append(Note("censor-marks", text.format(mark=listing(map(quoted, marks)))))
    return Censoring(~np.isin(column.remarks, np.array(marks, dtype=object)), notes)


def suspension_marks(header: str, marks: set[str]) -> set[str] | None:
    """Which of these folded marks are suspensions; None if custom does not say."""
    if marks <= words.FAILURE_MARKS | words.SUSPENSION_MARKS:
        return marks & words.SUSPENSION_MARKS
    if not marks <= words.YES | words.NO or mentions(header, words.NEGATIONS):
        return None
    asks_censored, asks_failed = _asks_censored(header), mentions(header, words.FAILURE_HEADERS)
    if asks_censored != asks_failed:
        return marks & (words.YES if asks_censored else words.NO)
    return marks & {"0"} if marks <= {"0", "1"} and not asks_failed else None


def _asks_censored(header: str) -> bool:
    # The one accent that matters: "Censuré" asks a question, "Censure" only names the column.
    accented = "censuré" in unicodedata.normalize("NFC", header).casefold()
    return accented or mentions(header, words.SUSPENSION_HEADERS)


def _statement(name: str, marks: dict[str, str], suspended: set[str], told: bool) -> Note:
    others = [quoted(label) for key, label in marks.items() if key not in suspended]
    text = _("In column {name}, {suspension} marks a suspension and {failure} a failure.").format(
        name=quoted(name),
        suspension=", ".join(quoted(marks[key]) for key in sorted(suspended)),
        failure=_("anything else") if not others or others[4:] else ", ".join(others),
    )
    if suspended == {"0"} and not told and not mentions(name, words.FAILURE_HEADERS):
        text += " " + _("That is Minitab's custom; if yours differs, choose the mark (--censored).")
    return Note("censor-marks", text)


def _unknown_marks(column: Column, marks: dict[str, str], rows: Flags) -> Refusal:
    odd = set(marks) - words.FAILURE_MARKS - words.SUSPENSION_MARKS
    if len(odd) == 1 and len(marks) > 1:
        labels, codes = column.levels
        label = marks[odd.pop()]
        row = (rows & (codes == labels.index(label))).argmax() + 1
        message = _(
            "Row {row} of column {name} holds the unknown mark {mark}. Correct it to F (failure) "
            "or S (suspension), or say which marks are suspensions."
        ).format(row=row, name=quoted(column.name), mark=quoted(label))
    else:
        shown = [quoted(label) for label in marks.values()]
        message = _("Column {name} holds {marks}. Say which mark is a suspension.").format(
            name=quoted(column.name),
            marks=", ".join([*shown[:5], "…"]) if shown[5:] else listing(shown),
        )
    return Refusal(message, "censored")
