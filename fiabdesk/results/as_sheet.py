"""A table as a worksheet."""

import numpy as np

from fiabdesk.results.table import Day, Field, Table
from fiabdesk.worksheet.column import Column, Kind, texts
from fiabdesk.worksheet.sheet import Worksheet, worksheet


def table_sheet(table: Table) -> Worksheet:
    return worksheet(table.title, map(field_column, table.labelled))


def field_column(field: Field) -> Column:
    if not field.numeric:
        return Column(field.label, Kind.TEXT, texts(map(field.text, range(len(field.values)))))
    kind = Kind.DATE if any(isinstance(cell, Day) for cell in field.values[:50]) else Kind.NUMBER
    return Column(field.label, kind, np.array(field.values, dtype=np.float64)).validated()
