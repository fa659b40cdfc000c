"""Dates as people write them. Day or month first is decided from all the cells of a column."""

import re
from collections.abc import Sequence
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from fiabdesk.language import _, quoted
from fiabdesk.stats.arrays import Floats
from fiabdesk.worksheet.column import Column, Kind, blanks, texts
from fiabdesk.worksheet.reading.choices import Ambiguity
from fiabdesk.worksheet.reading.shapes import Shapes, shape
from fiabdesk.worksheet.words import fold

_CENTURY_PIVOT = 50  # 49 is 2049 and 50 is 1950
_MONTHS = [
    names.split()
    for names in (
        "january janvier", "february fevrier", "march mars", "april avril", "may mai",
        "june juin", "july juillet", "august aout", "september septembre", "october octobre",
        "november novembre", "december decembre",
    )
]  # fmt: skip
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun|lun|mar|mer|jeu|ven|sam|dim)[a-z]*[.,]? )??"
_NAME = r"(?P<name>[^\W\d_]{3,9})\.?"
_YEAR = r"(?P<year>9999|99)"
_TIME = (
    r"(?:(?:T|,? +(?:à |at )?)(?P<hour>99?) ?[:h] ?(?P<minute>99)?(?::(?P<second>99)(?:[.,]9+)?)?"
    r" ?(?P<half>[ap]m)?(?:Z|[-+]99:?99)?)?"
)
_PATTERNS = [
    re.compile(_WEEKDAY + day + _TIME, re.IGNORECASE)
    for day in (
        r"(?P<year>9999)([-/.])(?P<month>99?)\2(?P<day>99?)",
        rf"(?P<first>99?)([-/.])(?P<other>99?)\2{_YEAR}",
        rf"(?P<day>99?)(?:er|st|nd|rd|th)?[-/ ]?{_NAME}[-/, ]*{_YEAR}",
        rf"{_NAME} (?P<day>99?)(?:st|nd|rd|th)?,? {_YEAR}",
    )
]


def looks_like_date(cell: str) -> bool:
    return _match(shape(cell)) is not None


def read_dates(shapes: Shapes, order: str | None = None) -> Column:
    """Read what is a date, and keep the other cells as remarks."""
    readings = {each: blanks(Kind.DATE, len(shapes.cells)) for each in ("dmy", "mdy")}
    for key in shapes.counts:
        if found := _match(key):
            rows = shapes.where(key)
            cells = list(compress(shapes.cells, rows))
            for each, values in _seconds(cells, found).items():
                readings[each][rows] = values
    values = readings[order or _settle_order(readings, shapes.cells)]
    unread = np.isnan(values) & shapes.where(*shapes.counts)
    return Column(
        "", Kind.DATE, values, np.where(unread, texts(shapes.cells), "") if unread.any() else None
    )


def _match(masked: str) -> re.Match[str] | None:
    if len(masked) < 60:
        for pattern in _PATTERNS:
            found = pattern.fullmatch(masked.replace("Ø", "9").replace("\u202f", " "))
            if found and ("name" not in pattern.groupindex or _month(found["name"])):
                return found
    return None


def _month(name: str) -> int | None:
    start = fold(name)
    months = [i + 1 for i, names in enumerate(_MONTHS) if any(n.startswith(start) for n in names)]
    return months[0] if len(months) == 1 else None


def _seconds(cells: list[str], found: re.Match[str]) -> dict[str, Floats]:
    """Cells of one shape have each field at the same place, so digits are read by slices."""
    digits = np.array(cells).view(np.uint32).reshape(len(cells), -1)
    present = {name for name, text in found.groupdict().items() if text}

    def part(name: str) -> NDArray[np.int64]:
        start, end = found.span(name) if name in present else (0, 0)
        return (digits[:, start:end].astype(np.int64) - ord("0")) @ 10 ** np.arange(end - start)[
            ::-1
        ]

    year, hour = part("year"), part("hour")
    if len(found["year"]) == 2:
        year += np.where(year < _CENTURY_PIVOT, 2000, 1900)
    on_clock = (hour < 24) & (part("minute") < 60) & (part("second") < 60) & (year > 0)
    if "half" in present:
        hour = hour % 12 + 12 * (found["half"].lower() == "pm")
    time = np.where(on_clock, hour * 3600 + part("minute") * 60 + part("second"), np.nan)

    def on(month: NDArray[np.int64], day: NDArray[np.int64]) -> Floats:
        months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
        days = months.astype("datetime64[D]") + (day - 1).astype("timedelta64[D]")
        exists = (month >= 1) & (month <= 12) & (days.astype("datetime64[M]") == months)
        return np.where(exists, days.astype(np.int64) * 86400 + time, np.nan)

    if "first" in present:
        return {"dmy": on(part("other"), part("first")), "mdy": on(part("first"), part("other"))}
    month = np.full(len(cells), _month(found["name"])) if "name" in present else part("month")
    return dict.fromkeys(("dmy", "mdy"), on(month, part("day")))


def _settle_order(readings: dict[str, Floats], cells: Sequence[str]) -> str:
    day_first, month_first = readings["dmy"], readings["mdy"]
    only_day_first = (np.isnan(month_first) & ~np.isnan(day_first)).sum()
    only_month_first = (np.isnan(day_first) & ~np.isnan(month_first)).sum()
    differing = np.abs(day_first - month_first) > 0
    if only_day_first != only_month_first or not differing.any():
        return "dmy" if only_day_first >= only_month_first else "mdy"
    raise Ambiguity(
        _("The date {cell} reads two ways. Say whether the day or the month comes first.").format(
            cell=quoted(cells[int(differing.argmax())])
        ),
        "dates",
    )
