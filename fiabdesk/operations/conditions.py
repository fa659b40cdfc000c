"""The options that pick rows by a condition."""

from dataclasses import dataclass

import numpy as np

from fiabdesk import formats
from fiabdesk.commands.kinds import Choice, ColumnName, Number, Text, Unreadable
from fiabdesk.commands.options import Options, option
from fiabdesk.language import N_, _, ngettext
from fiabdesk.refusal import Refusal, blaming
from fiabdesk.results.table import whole
from fiabdesk.stats.arrays import Flags
from fiabdesk.worksheet import searching
from fiabdesk.worksheet.column import Kind
from fiabdesk.worksheet.formulas.columns import compute
from fiabdesk.worksheet.formulas.syntax import written
from fiabdesk.worksheet.sheet import Worksheet

_TESTS = {
    "equal": ("=", N_("equals")),
    "different": ("<>", N_("differs from")),
    "above": (">", N_("is more than")),
    "from": (">=", N_("is at least")),
    "below": ("<", N_("is less than")),
    "up-to": ("<=", N_("is at most")),
    "containing": ("", N_("contains")),
}


@dataclass(frozen=True, kw_only=True)
class Condition(Options):
    column: str | None = option(None, ColumnName(), N_("Keep the rows where"))
    is_: str = option(
        "equal", Choice({name: label for name, (_sign, label) in _TESTS.items()}), N_("Test")
    )
    value: str | None = option(None, Text(), N_("Value"))
    where: str | None = option(
        None,
        Text(),
        N_("Or a formula"),
        N_('Such as TBF > 100 and Status = "F".'),
        rare=True,
        positional=True,
    )

    def preview(self, sheet: Worksheet) -> str:
        n = int(self.rows(sheet).sum())
        return ngettext("{n} row of {rows} is kept.", "{n} rows of {rows} are kept.", n).format(
            n=whole(n), rows=whole(sheet.rows)
        )

    def rows(self, sheet: Worksheet) -> Flags:
        if self.where is not None:
            with blaming("where"):
                return _holds(self.where, sheet)
        if self.column is None:
            raise Refusal(_("Choose a column to test, or write a formula."), "column")
        column = sheet.column(self.column, "column")
        if self.value is None:
            raise Refusal(_("This is needed."), "value")
        if self.is_ == "containing":
            found = searching.matching_rows(
                column, searching.pattern(self.value, whole=False, case=False)
            )
            return np.isin(np.arange(sheet.rows), found)
        with blaming("value"):
            return _holds(
                f"{written(self.column)} {_TESTS[self.is_][0]} {_literal(self.value, column.kind)}",
                sheet,
            )


def _literal(value: str, kind: Kind) -> str:
    if kind is not Kind.NUMBER:
        return '"' + value.replace('"', "") + '"'
    try:
        return formats.exact(Number().parse(value), ".")
    except Unreadable as error:
        raise Refusal(str(error)) from None


def _holds(formula: str, sheet: Worksheet) -> Flags:
    truth = compute(formula, sheet).padded(sheet.rows)
    if truth.kind is not Kind.NUMBER:
        raise Refusal(_("The formula must be a condition, such as TBF > 100."))
    return np.nan_to_num(truth.values) != 0
