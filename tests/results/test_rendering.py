import math

import pytest

from fiabdesk import formats, language
from fiabdesk.notes import Note
from fiabdesk.results.as_html import section_html, summary_html
from fiabdesk.results.as_json import result_json
from fiabdesk.results.as_text import table_text
from fiabdesk.results.result import Result
from fiabdesk.results.table import Day, Field, Table, Term


@pytest.mark.parametrize(
    ("value", "english", "french"),
    [
        (37.751, "37.7510", "37,7510"),
        (26435.027, "26435.0", "26\u202f435,0"),
        (999999.7, "1000000", "1\u202f000\u202f000"),
        (1.5658e12, "1.56580e+12", "1,56580e+12"),
        (math.nan, "*", "*"),
    ],
)
def test_six_significant_digits_in_the_users_locale(value, english, french):
    assert formats.number(value) == english
    language.choose("fr")
    assert formats.number(value) == french


def test_numbers_line_up_on_their_decimal_mark():
    lines = table_text(Table("t", "", [Field("x", "x", [1.5, 1234.5])])).splitlines()
    assert lines[2].index(".") == lines[3].index(".")


def test_a_users_text_stays_text_in_html():
    table = Table("t", "<b>x", [Field("a", "<b>x", ["<b>x"])], "<b>x")
    assert "<b>" not in summary_html(Result("<b>x", [Note("n", "<b>x")])) + section_html(table)


def test_json_has_ids_nulls_and_iso_dates():
    fields = [Field("a", "A", [Term("id", "Label"), math.inf, Day(86400), Day(90000)])]
    rows = result_json(Result("", tables=[Table("t", "", fields)]))["tables"]["t"]
    assert [row["a"] for row in rows] == ["id", None, "1970-01-02", "1970-01-02T01:00"]
