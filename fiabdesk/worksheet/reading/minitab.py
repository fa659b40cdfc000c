"""Minitab's worksheets (.mwx), projects (.mpx) and portable worksheets (.mtp)."""

import json
import re
import zipfile
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import numpy as np

from fiabdesk.language import _, quoted
from fiabdesk.notes import Note, warning
from fiabdesk.stats.arrays import Floats
from fiabdesk.worksheet.column import Column, Kind, texts
from fiabdesk.worksheet.reading.archives import guarding
from fiabdesk.worksheet.reading.choices import Reading
from fiabdesk.worksheet.sheet import Worksheet, check_size, worksheet

PORTABLE_SIGNATURE = b"Minitab Portable Worksheet"

_INDEX = re.compile(r"/?(?:sheet|project)_metadata.*\.json")
_KINDS = {1: Kind.NUMBER, 2: Kind.DATE, 3: Kind.TEXT}
_MISSING = 1.23456e30
_SERIAL_OF_1970 = 25569
_PORTABLE_COLUMN = 3  # other records hold constants and matrices


def index_of(archive: zipfile.ZipFile) -> str | None:
    return next(filter(_INDEX.fullmatch, archive.namelist()), None)


def minitab_sheets(
    archive: zipfile.ZipFile, index: str, file: str
) -> dict[str, Callable[[], Reading]]:
    members = {name.lstrip("/"): name for name in archive.namelist()}

    def member(path: str) -> bytes:
        return archive.read(members[path.partition("?")[0].lstrip("/")])

    def read(name: str, uri: str) -> Reading:
        with guarding(file):
            stored = json.loads(member(uri + ".json"))["Data"]["Columns"]
            placed = (
                (
                    each.get("VarId", {}).get("VarId", place),
                    _column(each["WorksheetVarBody"], member),
                )
                for place, each in enumerate(stored, 1)
                if each.get("WorksheetVarBody")
            )
            return Reading(_sheet(name, placed))

    metadata = json.loads(member(index))
    listed = (
        metadata["Worksheets"]["Items"] if "Worksheets" in metadata else [metadata["Worksheet"]]
    )
    return {each["Name"]: partial(read, each["Name"], each["Uri"]) for each in listed}


def _column(body: dict[str, Any], member: Callable[[str], bytes]) -> Column:
    name, kind = body.get("Name") or "", _KINDS.get(body["Format"]["Key"])
    if kind is None:
        return Column(name)
    data = body["VarData"]["VarDataBody"]
    cells = data.get("TextData" if kind is Kind.TEXT else "NumericData") or []
    if kind is Kind.TEXT:
        if isinstance(cells, str):  # a long column is stored apart
            cells = member(cells).decode("utf-16-le").replace("\ufeff", "").split("\0")
        return Column(name, kind, texts(cell.replace("\0", "").strip() for cell in cells))
    values = _known(np.frombuffer(member(cells), "<f8") if isinstance(cells, str) else cells)
    if kind is Kind.DATE:
        values = np.round((values - _SERIAL_OF_1970) * 86400)
    return Column(name, kind, values).validated()


def read_portable(content: bytes, name: str) -> Reading:
    """Each record is a line of four 7-digit fields and a name, then numbers 16 characters wide."""
    placed: list[tuple[int, Column]] = []
    notes: list[Note] = []
    for record in re.split(r"(?m)^%(?=[ \d]{21})", content.decode("cp1252", "replace"))[1:]:
        head, *lines = record.splitlines()
        role, place, length, layout = (int(head[start : start + 7]) for start in range(0, 28, 7))
        label = head[28:].rstrip().removesuffix(" .").strip()
        if role == _PORTABLE_COLUMN and layout == 0:
            values = _known(re.findall(r"[-+]?\d*\.\d+E[-+]\d\d", " ".join(lines))[:length])
            if len(values) != length:
                raise EOFError
            placed.append((place, Column(label, Kind.NUMBER, values)))
        elif role == _PORTABLE_COLUMN:
            text = _(
                "The text column {name} was left out. To keep it, save the worksheet as .mwx or "
                "CSV."
            )
            notes.append(warning("column-skipped", text.format(name=quoted(label or f"C{place}"))))
    return Reading(_sheet(name, placed), notes)


def _known(numbers: Any) -> Floats:
    values = np.array(numbers, dtype=np.float64).ravel()
    values[np.isclose(values, _MISSING, rtol=1e-5) | np.isinf(values)] = np.nan
    return values


def _sheet(name: str, placed: Iterable[tuple[int, Column]]) -> Worksheet:
    """Each column keeps its number, so that C7 here is C7 in Minitab."""
    columns = {place: column for place, column in placed if column.name or len(column)}
    last = max(columns, default=0)
    check_size(0, last)
    return worksheet(name, (columns.get(place, Column()) for place in range(1, last + 1)))
