"""Columns computed by a formula, and kept up to date."""

from dataclasses import replace

import numpy as np

from fiabdesk.refusal import Refusal
from fiabdesk.worksheet.column import Column, Kind, blanks
from fiabdesk.worksheet.formulas import syntax
from fiabdesk.worksheet.formulas.evaluation import CONSTANTS, constant, evaluate
from fiabdesk.worksheet.formulas.functions import FUNCTIONS
from fiabdesk.worksheet.sheet import Worksheet


def inputs(formula: str, sheet: Worksheet) -> list[int]:
    """The columns that the formula reads."""
    found = (sheet.find(each.name) for each in syntax.names(syntax.parse(formula)))
    return sorted({index for index in found if index is not None})


def compute(formula: str, sheet: Worksheet) -> Column:
    """As long as the longest column that it reads. Marks and typos carry over from those."""
    read = [sheet.at(index) for index in inputs(formula, sheet)]
    rows = max(map(len, read)) if read else max(sheet.rows, 1)

    def named(name: str) -> Column:
        if sheet.find(name) is None and name.lower() in CONSTANTS:
            return constant(CONSTANTS[name.lower()], rows)
        return sheet.columns[sheet.index(name)].padded(rows)

    value = evaluate(syntax.parse(formula), rows, named, FUNCTIONS)
    if value.kind is Kind.TEXT:
        return Column("", value.kind, value.values).trimmed()
    # 1750+ in other units is still a suspension, and a typo must still stop an analysis.
    remarks = blanks(Kind.TEXT, rows)
    values = Column("", value.kind, value.values.astype(np.float64)).validated().values
    for column in read:
        if (carried := column.padded(rows).remarks) is not None:
            stray = np.isnan(column.padded(rows).values)
            remarks = np.where((carried != "") & (stray == np.isnan(values)), carried, remarks)
    return Column("", value.kind, values, remarks).trimmed()


def depends_on(formula: str, index: int, sheet: Worksheet) -> bool:
    """Whether the formula reads that column, directly or through other formulas."""
    pending, seen = inputs(formula, sheet), set()
    while pending:
        if (found := pending.pop()) not in seen:
            seen.add(found)
            pending += inputs(sheet.at(found).formula, sheet) if sheet.at(found).formula else []
    return index in seen


def depends_on_order(formula: str) -> bool:
    def looks_up(node: syntax.Node) -> bool:
        return isinstance(node, syntax.Apply) and (
            node.function in ("lag", "cumsum") or any(map(looks_up, node.arguments))
        )

    return bool(formula) and looks_up(syntax.parse(formula))


def updated(old: Worksheet, new: Worksheet) -> Worksheet:
    """The edited sheet, with its formulas following their columns and recomputed where due."""
    before = {column.key: column for column in old.columns}
    pending = []
    for index, column in enumerate(new.columns):
        if column.formula and column.key in before:
            if before[column.key].formula == column.formula:
                formula = _following(column.formula, old, new)
                if formula != column.formula:
                    new = new.with_column(index, replace(column, formula=formula))
            pending += [index] if new.columns[index].formula else []
    while ready := [
        i for i in pending if not set(inputs(new.columns[i].formula, new)) & set(pending)
    ]:
        for index in ready:
            pending.remove(index)
            column = new.columns[index]
            read = [column, *(new.at(each) for each in inputs(column.formula, new))]
            if any(
                each.key not in before or each.values is not before[each.key].values
                for each in read
            ):
                new = new.with_column(index, column.holding(_attempt(column.formula, new)))
    return new


def _attempt(formula: str, sheet: Worksheet) -> Column:
    try:
        return compute(formula, sheet)
    except Refusal:  # an input changed its type; undoing that brings the values back
        return Column()


def _following(formula: str, old: Worksheet, new: Worksheet) -> str:
    """With its columns as they are now named. If one is gone, so is the formula."""
    places = {column.key: index for index, column in enumerate(new.columns)}
    for name, (start, end) in reversed(list(syntax.names(syntax.parse(formula)))):
        if (index := old.find(name)) is not None:
            place = places.get(old.at(index).key)
            if place is None:
                return ""
            if new.find(name) != place:
                formula = formula[:start] + syntax.written(new.reference(place)) + formula[end:]
    return formula
