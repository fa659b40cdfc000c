"""A report as an Excel workbook: a sheet for each result, with real numbers in its cells."""

import io
import math
from pathlib import Path
from typing import Any

from fiabdesk import formats, progress
from fiabdesk.results.report import INKS, Picture, Report, Section
from fiabdesk.results.table import Day, Table
from fiabdesk.worksheet.writing import tab_name, workbook

_WIDTH = 7  # columns that a paragraph spans
_MOST_ROWS = 100_000
_NUMBER_FORMATS = ["0", *("0." + "0" * places for places in range(1, 11)), "0.00000E+00", "0.0%"]


def write_xlsx(report: Report, picture: Picture, path: Path) -> None:
    with workbook(path) as book:
        book.set_properties({"title": report.title, "author": report.author})
        styles = {
            name: book.add_format(style)
            for name, style in {
                "title": {"bold": True, "font_size": 15},
                "heading": {"bold": True, "font_size": 12, "font_color": "#14639e"},
                "verdict": {"text_wrap": True, "valign": "top"},
                "warning": {"text_wrap": True, "valign": "top", "font_color": INKS["warning"]},
                "method": {"text_wrap": True, "valign": "top", "font_color": INKS["method"]},
                "left": {"bold": True, "bottom": 1, "indent": 1},
                "right": {"bold": True, "bottom": 1, "align": "right"},
                "date": {"num_format": 14},
                "moment": {"num_format": 22},
                "text": {"indent": 1},
                **{code: {"num_format": code} for code in _NUMBER_FORMATS},
            }.items()
        }
        for number, section in enumerate(report.sections, 1):
            progress.report(number / len(report.sections))
            page = book.add_worksheet(tab_name(f"{number} {section.result.title}").strip())
            _fill(page, styles, report, section)
            across = max([_WIDTH, *(len(table.labelled) for table in section.result.shown_tables)])
            for place, figure in enumerate(section.result.figures):
                image = {
                    "image_data": io.BytesIO(picture(figure)),
                    "x_scale": 0.85,
                    "y_scale": 0.85,
                    "y_offset": 420 * place,
                    "description": figure.title,
                    "object_position": 3,
                }
                page.insert_image(0, across + 1, "graph.png", image)


def _fill(page: Any, styles: dict[str, Any], report: Report, section: Section) -> None:
    page.set_column(0, 0, 24)
    page.set_column(1, 12, 14)
    page.hide_gridlines(2)
    page.set_landscape()
    page.fit_to_pages(1, 0)
    page.write_string(0, 0, report.title, styles["title"])
    page.write_string(1, 0, report.byline)
    page.write_string(3, 0, report.heading(section), styles["heading"])
    row = 4
    for text, style in section.paragraphs():
        page.merge_range(row, 0, row, _WIDTH - 1, "", styles[style])
        page.write_string(row, 0, text, styles[style])
        page.set_row(row, min(15 * (1 + len(text) // 105), 400))
        row += 1
    for table in section.result.shown_tables:
        row = _write_table(page, styles, table, row + 1)


def _write_table(page: Any, styles: dict[str, Any], table: Table, top: int) -> int:
    page.write_string(top, 0, table.title, styles["heading"])
    rows = min(len(table), _MOST_ROWS)
    for column, field in enumerate(table.labelled):
        numeric = field.numeric
        page.write_string(top + 1, column, field.label, styles["right" if numeric else "left"])
        for row, cell in enumerate(field.values[:rows]):
            if not numeric or (cell is not None and math.isinf(cell)):
                page.write_string(top + 2 + row, column, field.text(row), styles["text"])
            elif cell is None or math.isnan(cell):
                continue
            elif isinstance(cell, Day):
                page.write_datetime(
                    top + 2 + row,
                    column,
                    formats.moment(cell),
                    styles["moment" if cell % 86400 else "date"],
                )
            else:
                page.write_number(top + 2 + row, column, cell, styles[_like(field.text(row))])
    page.write_string(top + 2 + rows, 0, table.footnote_after(_MOST_ROWS))
    return top + 2 + rows + bool(table.caption)


def _like(text: str) -> str:
    """The format that shows a number as the page does. The cell keeps all its digits."""
    places = len(text.partition(formats.conventions().decimal)[2])
    return _NUMBER_FORMATS[-1 if "%" in text else -2 if "e" in text else min(places, 10)]
