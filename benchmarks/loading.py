"""A French CSV of a million rows, from file to `identify` result, beside a bare pandas.read_csv."""

import tempfile
from pathlib import Path

import numpy as np
from timing import medians, python, report

PEAK = """
import contextlib, io, resource, sys
from fiabdesk.cli.main import main
with contextlib.redirect_stdout(io.StringIO()):
    main(["identify", sys.argv[1]])
print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024)
"""


def french_file(folder: str, rows: int) -> str:
    random = np.random.default_rng(1)
    lives = 1000 * random.weibull(1.5, rows) + 0.01
    states = np.where(random.random(rows) < 0.3, "Suspendu", "Défaillance")
    lines = (
        f"{life:.2f};{state}".replace(".", ",") for life, state in zip(lives, states, strict=True)
    )
    path = Path(folder) / f"{rows}.csv"
    path.write_bytes("\r\n".join(["Durée (h);État", *lines]).encode("cp1252"))
    return str(path)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        path = french_file(folder, 1_000_000)
        bare = f"import pandas; pandas.read_csv({path!r}, sep=';', decimal=',', encoding='cp1252')"
        ours, theirs = medians(
            python("-m", "fiabdesk", "identify", path), python("-c", bare), repeats=5
        )
        report("A million rows to identify", ours, theirs, "at most 3")
        for rows in (500_000, 1_000_000, 2_000_000):
            peak = float(python("-c", PEAK, french_file(folder, rows))())
            print(f"Peak memory at {rows:>9,} rows: {peak:.0f} MB")
