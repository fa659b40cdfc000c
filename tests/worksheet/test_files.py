import json
import zipfile
from pathlib import Path

import numpy as np
import pytest
import xlsxwriter

from fiabdesk import language
from fiabdesk.refusal import Refusal
from fiabdesk.worksheet.reading.choices import Choices
from fiabdesk.worksheet.reading.files import read_file
from fiabdesk.worksheet.writing import write_sheet

MIXED = "TBF (h);Date;=1+1\n1200,5;2024-03-25 08:30;=SUM(A1)\n*;;\n340+;2024-01-02;a, b\n"


def contents(sheet):
    return [(c.name, c.kind, c.unit, c.cells(".", "ymd")) for c in sheet.columns]


def only_sheet(path, **choices):
    (reading,) = read_file(path, Choices(**choices))
    return reading.sheet


@pytest.mark.parametrize("spoken", ["en", "fr"])
def test_a_sheet_survives_csv(spoken, sheet_of, tmp_path):
    language.choose(spoken)
    write_sheet(sheet_of(MIXED), tmp_path / "out.csv")
    assert contents(only_sheet(tmp_path / "out.csv")) == contents(sheet_of(MIXED))
    line = {"en": "1200.5,03/25/2024 08:30,'=SUM(A1)", "fr": "1200,5;25/03/2024 08:30;'=SUM(A1)"}
    assert line[spoken] in (tmp_path / "out.csv").read_text("utf-8-sig")


def test_xlsx_holds_real_numbers_and_no_formula(sheet_of, tmp_path):
    write_sheet(sheet_of(MIXED), tmp_path / "out.xlsx")
    xml = zipfile.ZipFile(tmp_path / "out.xlsx").read("xl/worksheets/sheet1.xml")
    assert b"<v>1200.5</v>" in xml
    assert b"<f>" not in xml
    assert only_sheet(tmp_path / "out.xlsx").column("Date").cells(".", "ymd") == [
        "2024-03-25 08:30",
        "2024-01-02",
    ]


@pytest.mark.parametrize("name", ["mixed.xls", "mixed.ods"])
def test_workbooks_saved_by_libreoffice(name, sheet_of):
    found = only_sheet(Path(__file__).parent / "data" / name)
    assert contents(found) == contents(sheet_of(MIXED.replace("*;;\n", "")))


def test_stored_numbers_are_never_reread_beside_text_ones(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as book:
        book.add_worksheet("Empty")
        book.add_worksheet("Lives").write_column("B3", ["TBF", 1.234, "2,5", "1 200,5"])
        book.add_worksheet("Other").write_column("A1", ["x", 1])
    assert only_sheet(tmp_path / "book.xlsx", sheet="lives").column("TBF").cells() == [
        "1.234",
        "2.5",
        "1200.5",
    ]
    assert [each.sheet.name for each in read_file(tmp_path / "book.xlsx", Choices())] == [
        "Lives",
        "Other",
    ]


def test_a_stray_cell_at_the_far_corner_is_refused_not_allocated(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as book:
        page = book.add_worksheet()
        page.write("A1", 1)
        page.write("XFD1048576", 1)
    with pytest.raises(Refusal, match="very far"):
        only_sheet(tmp_path / "book.xlsx")


def test_a_minitab_worksheet_with_dates_blobs_and_gaps(tmp_path):
    def column(place, name, key, **data):
        body = {"Name": name, "Format": {"Key": key}, "VarData": {"VarDataBody": data}}
        return {"VarId": {"VarId": place}, "WorksheetVarBody": body}

    columns = [
        column(1, "TBF", 1, NumericData="/blobs/blob1?size=24"),
        column(2, "", 2, NumericData=[45292.5]),
        column(4, "État", 3, TextData="/sheets/0/sheet/blob2?size=14"),
    ]
    with zipfile.ZipFile(tmp_path / "w.mwx", "w") as archive:
        archive.writestr(
            "/sheet_metadata_20.json",
            json.dumps({"Worksheet": {"Name": "W", "Uri": "/sheets/0/sheet"}}),
        )
        archive.writestr("/sheets/0/sheet.json", json.dumps({"Data": {"Columns": columns}}))
        archive.writestr("/blobs/blob1", np.array([5, 1.23456e30, 7], "<f8").tobytes())
        archive.writestr("/sheets/0/sheet/blob2", "\ufeffF\0\0é\0".encode("utf-16-le"))
    cells = [each.cells(".", "ymd") for each in only_sheet(tmp_path / "w.mwx").columns]
    assert cells == [["5", "", "7"], ["2024-01-01 12:00"], [], ["F", "", "é"]]


def test_a_portable_worksheet(tmp_path):
    lines = [
        "Minitab Portable Worksheet P1.1",
        f"%{3:7}{2:7}{3:7}{0:7} TBF{'.':>46}",
        f"{12.5:16.9E}{-3:16.9E}{1.23456e30:16.9E}    .",
    ]
    (tmp_path / "p.mtp").write_text("\n".join(lines))
    assert only_sheet(tmp_path / "p.mtp").column("C2").cells() == ["12.5", "-3"]


def test_old_minitab_files_say_how_to_export(tmp_path):
    (tmp_path / "old.MTW").write_bytes(b"MTB12\0\0")
    with pytest.raises(Refusal, match="Save Worksheet As"):
        only_sheet(tmp_path / "old.MTW")
