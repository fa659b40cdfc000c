"""Blocks of cells to and from the clipboard."""

from dataclasses import replace
from itertools import zip_longest

from PySide6.QtCore import QMimeData

from fiabdesk import formats
from fiabdesk.commands.declaration import Call
from fiabdesk.operations.cells import SET
from fiabdesk.stats.arrays import Indices
from fiabdesk.worksheet.edits import block_columns, block_text
from fiabdesk.worksheet.reading.choices import Choices
from fiabdesk.worksheet.reading.layout import header_of
from fiabdesk.worksheet.reading.tables import read_text
from fiabdesk.worksheet.sheet import Worksheet

# Marks a block as our own, and so in the user's conventions. It holds "names" if it has them.
_OWN = "application/x-fiabdesk-cells"


def copied_text(sheet: Worksheet, rows: Indices, columns: list[int], names: bool) -> str:
    cells = [sheet.at(index).take(rows).cells() for index in columns]
    head = [[sheet.at(index).name for index in columns]] if names else []
    return block_text([*head, *zip(*cells, strict=True)])


def mime(text: str, names: bool) -> QMimeData:
    data = QMimeData()
    data.setText(text)
    data.setData(_OWN, b"names" if names else b"cells")
    return data


def origin(data: QMimeData) -> bytes:
    """b"names" or b"cells" for a block of our own, and nothing for any other."""
    return bytes(data.data(_OWN).data())


def typed(text: str, row: int, column: int, names: bool = False) -> Call:
    """The command that enters text in the user's conventions. A point is always understood."""
    conventions = formats.conventions()
    return SET(
        column=f"C{column + 1}",
        row=row + 1,
        cells=text.removesuffix("\n"),
        names=names,
        decimal=("comma" if conventions.decimal == "," else "point") if "," in text else None,
        dates=("mdy" if conventions.date_order == "mdy" else "dmy")
        if _may_hold_date(text)
        else None,
    )


def pasted(
    text: str, own: bytes, sheet: Worksheet, row: int, column: int, choices: Choices
) -> Call:
    """The command that pastes text at a cell. Raises `Ambiguity` if the text reads two ways.

    At the top of an empty column, text is read as a file would be. Elsewhere it is a block of
    cells, which keeps its shape.
    """
    text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\0", "")
    if own == b"names" and row > 0:
        return typed(text.partition("\n")[2], row, column)
    if own or ("\n" not in text.strip() and not set(text) & {"\t", ";"}):
        return typed(text, row, column, names=own == b"names")
    rows = [
        list(cells)
        for cells in zip(*block_columns("\n".join(text.split("\n", 100)[:100])), strict=True)
    ]
    header = header_of(rows) if row == 0 and len(rows) > 1 else 0
    fresh = row == 0 and not len(sheet.at(column))
    plain_block = "\t" in text or (len(rows) > 1 and not set(text) & set(",; "))
    if fresh and (header > 1 or not plain_block or "total" in text[-200:].casefold()):
        return _as_a_file(text, column, choices)
    names = header == 1 and any(any(c.isdigit() for c in cell) for cell in rows[-1] + rows[1])
    call = typed(text, row, column, names)
    return Call(SET, replace(call.options, decimal=choices.decimal, dates=choices.dates))


def _as_a_file(text: str, column: int, choices: Choices) -> Call:
    reading = read_text(text, "", choices)
    if reading.questions:
        raise reading.questions[0]
    columns = reading.sheet.columns
    cells = [
        [each.name, *(f"{c} {each.unit}".strip() if c else "" for c in each.cells(".", "ymd"))]
        for each in columns
    ]
    block = block_text(zip_longest(*cells, fillvalue=""))
    return SET(
        column=f"C{column + 1}", row=1, cells=block.removesuffix("\n"), names=True, decimal="point"
    )


def _may_hold_date(text: str) -> bool:
    return "/" in text or text.count("-") > 1 or text.count(".") > 1
