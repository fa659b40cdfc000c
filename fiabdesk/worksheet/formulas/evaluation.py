"""The value of a formula's tree."""

import math
from collections.abc import Callable, Mapping

import numpy as np

from fiabdesk.language import _, quoted
from fiabdesk.refusal import Refusal
from fiabdesk.worksheet.column import KIND_LABELS, Column, Kind
from fiabdesk.worksheet.formulas.functions import FRENCH, Overload
from fiabdesk.worksheet.formulas.syntax import Literal, Name, Node
from fiabdesk.worksheet.reading.cells import read_cells
from fiabdesk.worksheet.reading.choices import Choices
from fiabdesk.worksheet.words import fold

CONSTANTS = {"pi": math.pi, "e": math.e}


def constant(value: float | str, rows: int) -> Column:
    if isinstance(value, str):
        return Column("", Kind.TEXT, np.full(rows, value, dtype=object))
    return Column("", Kind.NUMBER, np.full(rows, value))


def evaluate(
    tree: Node, rows: int, named: Callable[[str], Column], functions: Mapping[str, list[Overload]]
) -> Column:
    if isinstance(tree, Literal):
        return constant(tree.value, rows)
    if isinstance(tree, Name):
        return named(tree.name)
    overloads = functions.get(FRENCH.get(fold(tree.function), tree.function))
    if overloads is None:
        known = ", ".join(
            sorted(set(filter(str.isalnum, functions)) - {"negative", "and", "or", "not"})
        )
        message = _("{name} is not a function that can be used here. Those are: {functions}.")
        cure = _("Put a column's name that has parentheses between apostrophes.") * (
            "lag" in functions
        )
        raise Refusal(
            f"{message.format(name=quoted(tree.function), functions=known)} {cure}".strip()
        )
    arguments = [evaluate(each, rows, named, functions) for each in tree.arguments]
    if any(argument.kind is Kind.DATE for argument in arguments) and tree.function != "if":
        arguments = [_as_date(n, a) for n, a in zip(tree.arguments, arguments, strict=True)]
    kinds = tuple(argument.kind for argument in arguments)
    for takes, gives, compute in overloads:
        if takes == kinds:
            with np.errstate(all="ignore"):
                return Column("", gives, compute(*(argument.values for argument in arguments)))
    raise Refusal(
        _("{name} takes {wanted}, but was given {given}.").format(
            name=quoted(tree.function),
            wanted=_(" or ").join(_kinds(each.takes) for each in overloads),
            given=_kinds(kinds),
        )
    )


def _as_date(node: Node, value: Column) -> Column:
    """Beside a date, a text in quotation marks is a date too."""
    if isinstance(node, Literal) and isinstance(node.value, str):
        try:
            (seconds,) = read_cells([node.value], Kind.DATE, Choices()).values
        except Refusal:
            seconds = math.nan
        if math.isnan(seconds):
            raise Refusal(
                _("Write the date {text} as year-month-day, as in 2025-12-31.").format(
                    text=quoted(node.value)
                )
            )
        return Column("", Kind.DATE, np.full(len(value), seconds))
    return value


def _kinds(kinds: tuple[Kind, ...]) -> str:
    return f"({', '.join(_(KIND_LABELS[kind]).lower() for kind in kinds)})"
