"""Finding text in cells."""

import re

import numpy as np

from fiabdesk import formats
from fiabdesk.stats.arrays import Indices
from fiabdesk.worksheet.column import Column, Kind


def pattern(text: str, whole: bool, case: bool) -> re.Pattern[str]:
    body = re.escape(text)
    return re.compile(rf"\A{body}\Z" if whole or not text else body, 0 if case else re.IGNORECASE)


def matching_rows(
    column: Column, sought: re.Pattern[str], decimal: str | None = None, dates: str | None = None
) -> Indices:
    """The rows whose cell matches, as the grid shows it. Each distinct cell is tried once."""
    labels, codes = column.levels
    if column.kind is Kind.DATE:
        first = np.unique(codes, return_index=True)[1]
        labels = [column.text(row, decimal, dates) for row in first.tolist()]
    elif column.kind is Kind.NUMBER:
        labels = [label.replace(".", decimal or formats.conventions().decimal) for label in labels]
    return np.flatnonzero(
        np.array([bool(sought.search(label)) for label in labels], dtype=bool)[codes]
    )
