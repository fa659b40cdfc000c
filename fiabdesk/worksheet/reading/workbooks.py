"""Excel and OpenDocument workbooks."""

import datetime as dt
import io
import re
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial

import python_calamine as calamine

from fiabdesk import formats
from fiabdesk.language import _
from fiabdesk.refusal import Refusal
from fiabdesk.worksheet.column import Kind
from fiabdesk.worksheet.reading.archives import damaged
from fiabdesk.worksheet.reading.cells import Stored
from fiabdesk.worksheet.reading.choices import Choices, Reading
from fiabdesk.worksheet.reading.rows import Rows
from fiabdesk.worksheet.reading.tables import read_rows

# calamine lays out the whole rectangle around the cells, and aborts if memory runs out.
_MOST_CELLS = 200_000_000
_FILLED_CELL = re.compile(rb'<c r="([A-Z]{1,3})(\d{1,7})"[^>]*(?<!/)>')


def workbook_sheets(
    content: bytes, file: str, choices: Choices
) -> dict[str, Callable[[], Reading]]:
    with _guarding(file):
        workbook = calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))

    def read(name: str) -> Reading:
        with _guarding(file):
            rows = workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
        return read_rows(
            Rows([_cell(value) for value in row] for row in rows), name, choices, stored=True
        )

    sheets = sorted(
        workbook.sheets_metadata, key=lambda s: s.visible != calamine.SheetVisibleEnum.Visible
    )
    return {
        s.name: partial(read, s.name) for s in sheets if s.typ == calamine.SheetTypeEnum.WorkSheet
    }


def check_extent(archive: zipfile.ZipFile) -> None:
    """Refuse an xlsx sheet with a stray cell far down and far to the right."""
    for name in archive.namelist():
        if name.startswith("xl/worksheets/") and name.endswith(".xml"):
            with archive.open(name) as member:
                stated = re.search(rb'<dimension ref="(?:\w+:)?([A-Z]+)(\d+)"', member.read(4096))
            if stated and _area([(stated[1], stated[2])]) <= _MOST_CELLS:
                continue
            if _area(_FILLED_CELL.findall(archive.read(name))) > _MOST_CELLS:
                raise Refusal(
                    _(
                        "A sheet has cells very far from its table. Copy the table to a new "
                        "workbook."
                    )
                )


def _area(cells: list[tuple[bytes, bytes]]) -> int:
    letters = max((column for column, _row in cells), key=lambda c: (len(c), c), default=b"")
    width = sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))
    return width * max((int(row) for _column, row in cells), default=0)


@contextmanager
def _guarding(file: str) -> Iterator[None]:
    try:
        yield
    except calamine.PasswordError as error:
        message = _("{file} is protected by a password. Save a copy without one.")
        raise Refusal(message.format(file=file)) from error
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in Rust is not an Exception
        raise damaged(file) from error


def _cell(value: object) -> str:
    match value:
        case bool():
            return str(value).upper()
        case int() | float():
            return Stored(Kind.NUMBER, float(value))
        case dt.datetime():
            return Stored(Kind.DATE, formats.seconds(value))
        case dt.date():
            return Stored(Kind.DATE, formats.seconds(dt.datetime.combine(value, dt.time())))
        case dt.timedelta():
            minutes, seconds = divmod(round(value.total_seconds()), 60)
            return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
        case dt.time():
            return f"{value:%H:%M:%S}"
    return str(value).replace("\0", "").strip()
