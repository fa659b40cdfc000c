"""Where each failure goes on a probability paper."""

from dataclasses import dataclass

import numpy as np

from fiabdesk.stats.arrays import Floats, Indices
from fiabdesk.stats.errors import TooManyFailuresError
from fiabdesk.stats.lifedata import LifeData

MOST_FAILURES = 10_000_000


@dataclass(frozen=True, eq=False)
class PlotPoints:
    """One point for each failed unit, in order of time."""

    times: Floats
    ranks: Floats
    probabilities: Floats
    rows: Indices


def plot_points(data: LifeData) -> PlotPoints:
    """Johnson's adjusted ranks, turned into median ranks by Benard's formula."""
    if data.failures.units > MOST_FAILURES:
        raise TooManyFailuresError
    order = np.argsort(data.failures.times)
    if data.failures.counts is not None:
        order = np.repeat(order, data.failures.counts[order].astype(np.intp))
    times = data.failures.times[order]
    n = data.units
    at_risk = n - np.arange(len(times)) - _suspended_before(data, times)
    # Johnson's increment (n + 1 − r′)/(at risk + 1), as a ratio to the previous increment. The
    # ratio is exactly 1 unless a suspension came between, so complete data get whole ranks.
    previous = np.concatenate(([n + 1.0], at_risk[:-1]))
    ranks = np.cumsum(np.cumprod(previous / (at_risk + 1)))
    return PlotPoints(times, ranks, (ranks - 0.3) / (n + 0.4), data.failures.rows[order])


def _suspended_before(data: LifeData, times: Floats) -> Floats:
    """Units withdrawn strictly before each time: at a tie, the failure comes first."""
    suspensions = data.suspensions
    if suspensions.counts is None:
        return np.searchsorted(np.sort(suspensions.times), times).astype(np.float64)
    order = np.argsort(suspensions.times)
    withdrawn = np.concatenate(([0.0], np.cumsum(suspensions.counts[order])))
    return withdrawn[np.searchsorted(suspensions.times[order], times)]
