import pytest

from fiabdesk.refusal import Refusal
from fiabdesk.worksheet.censoring import read_censoring


@pytest.fixture
def failed(sheet_of):
    def read(header, marks, censored=()):
        sheet = sheet_of(f"TBF;{header}\n" + "".join(f"10;{mark}\n" for mark in marks))
        return read_censoring(sheet.column("C2"), sheet.included, censored).failed.tolist()

    return read


@pytest.mark.parametrize(
    ("header", "failure", "suspension"),
    [
        ("Status", "F", "S"),
        ("État", "DÉFAILLANCE", "en service"),
        ("Status", "panne", "Censuré"),
        ("Failed", "yes", "no"),
        ("Défaillant", "VRAI", "FAUX"),
        ("Event", "1", "0"),
        ("Censored", "0", "1"),
        ("is_censored", "false", "true"),
        ("Censuré", "non", "oui"),
        ("Censuré", "0", "1"),
        ("Censure", "1", "0"),
        ("Censor", "1", "0"),
        ("Status", "", "S"),
    ],
)
def test_customary_marks(header, failure, suspension, failed):
    assert failed(header, [failure, suspension, failure]) == [True, False, True]


@pytest.mark.parametrize(
    ("header", "marks"),
    [("Code", "12"), ("Censor", ["yes", "no"]), ("Not failed", "01"), ("Status", "FSX")],
)
def test_other_marks_are_asked(header, marks, failed):
    with pytest.raises(Refusal, match="--censored"):
        failed(header, marks)


def test_the_users_marks_come_first(failed):
    assert failed("Code", "123", censored=["1", "3"]) == [False, True, False]


def test_a_forgotten_mark_is_named(failed):
    with pytest.raises(Refusal, match="Row 2"):
        failed("Status", ["F", "", "S"])
