"""A log of 5,000 assets and 110,000 events, ranked, beside a bare pandas.read_csv."""

import tempfile
from pathlib import Path

import numpy as np
from timing import medians, python, report

ASSETS, EVENTS = 5000, 22


def log_file(folder: str) -> str:
    random = np.random.default_rng(1)
    gaps = random.uniform(100, 300, (ASSETS, 1)) * random.weibull(1.5, (ASSETS, EVENTS))
    days = np.datetime64("2005-01-01") + np.ceil(gaps).cumsum(axis=1).astype(int).ravel()
    causes = random.choice(["Fuite", "Vibrations", "Échauffement", "Autres"], len(days))
    lines = [
        f"{day:%d/%m/%Y};{cause};P-{row // EVENTS:04}"
        for row, (day, cause) in enumerate(zip(days.tolist(), causes, strict=True))
    ]
    path = Path(folder) / "log.csv"
    path.write_text("\n".join(["Date;Motif;Équipement", *random.permutation(lines)]), "utf-8")
    return str(path)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        path = log_file(folder)
        bare = f"import pandas; pandas.read_csv({path!r}, sep=';')"
        ours, theirs = medians(
            python("-m", "fiabdesk", "fleet", path, "--json"), python("-c", bare), repeats=5
        )
        report("5,000 assets ranked", ours, theirs, "at most 6")
