"""Commands with known answers. Each case gives its source.

A string is a printed figure, and must agree to one unit of its last digit.
"""

import json
from pathlib import Path

import pytest

HERE = Path(__file__).parent
CASES = [case for file in sorted(HERE.glob("*.json")) for case in json.loads(file.read_bytes())]


def expected(wanted, tolerance):
    if isinstance(wanted, str):
        unit = 10.0 ** -len(wanted.partition(".")[2])
        return pytest.approx(float(wanted), abs=1.0001 * unit, rel=2e-6)
    return (
        wanted
        if wanted is None or isinstance(wanted, bool)
        else pytest.approx(wanted, rel=tolerance, abs=0)
    )


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_case(case, shell, monkeypatch):
    monkeypatch.chdir(HERE)
    run = shell(case["command"] + " --json")
    if case.get("refused"):
        assert run.status == 1
        assert case.get("mentions", "fiabdesk: ") in run.err
        return
    if case.get("warns"):
        assert "warning" in {note["level"] for note in run.notes.values()}
    for expectation in case.get("expect", []):
        figures = dict(expectation)
        row = run.row(figures.pop("table"), **figures.pop("row", {}))
        for column, wanted in figures.items():
            assert row[column] == expected(wanted, case.get("tolerance", 1e-6)), expectation
