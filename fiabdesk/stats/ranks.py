"""Where each failure goes on a probability paper."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import scipy

from fiabdesk.stats.arrays import Flags, Floats, Indices
from fiabdesk.stats.errors import TooManyFailuresError
from fiabdesk.stats.lifedata import Ages, LifeData
from fiabdesk.stats.lifetimes import Lifetime
from fiabdesk.stats.survival import at_class_ends, in_classes, turnbull

MOST_FAILURES = 10_000_000

# From a rank r among n units to a share failed.
POSITIONS: dict[str, Callable[[Floats, int], Floats]] = {
    "median": lambda r, n: (r - 0.3) / (n + 0.4),
    "mean": lambda r, n: r / (n + 1),
    "raw": lambda r, n: r / n,
    "hazen": lambda r, n: (r - 0.5) / n,
    "exact": lambda r, n: scipy.special.betaincinv(r, n - r + 1, 0.5),
}


class Ranking(NamedTuple):
    ranks: str = "median"
    adjust: str = "johnson"  # or "uniform", or "weibull"
    ties: str = "all"  # or "average", or "maximum"


@dataclass(frozen=True, eq=False)
class PlotPoints:
    """In order of time."""

    times: Floats
    ranks: Floats
    probabilities: Floats
    rows: Indices

    def where(self, keep: Flags | Indices) -> "PlotPoints":
        return PlotPoints(
            self.times[keep], self.ranks[keep], self.probabilities[keep], self.rows[keep]
        )

    @cached_property
    def on_paper(self) -> "PlotPoints":
        """A paper has no room for 0 or for 100 %."""
        inside = (self.probabilities > 0) & (self.probabilities < 1 - 1e-12)
        return self if inside.all() else self.where(inside)


def plot_points(data: LifeData, ranking: Ranking, law: Lifetime | None = None) -> PlotPoints:
    """A point for each failed unit, or for each class. `law` serves the adjustment "weibull"."""
    if data.intervals.units and not in_classes(data):
        steps = turnbull(data)
        every, failed = data.rows(), 1 - steps.reliability
        every = every.where(np.argsort(every.ends))
        return PlotPoints(
            steps.times,
            failed * data.units,
            failed,
            every.rows[np.searchsorted(every.ends, steps.times)],
        )
    exact = at_class_ends(data)
    if exact.failures.units > MOST_FAILURES:
        raise TooManyFailuresError
    order = np.argsort(exact.failures.times)
    if exact.failures.counts is not None:
        order = np.repeat(order, exact.failures.counts[order].astype(np.intp))
    times, rows = exact.failures.times[order], exact.failures.rows[order]
    ranks = _ranks(exact, times, ranking, law)
    if len(data.intervals.ends):
        ends = np.concatenate((times, data.intervals.ends))
        ends, first = np.unique(ends, return_index=True)
        ranks, rows = (
            np.append(0.0, ranks)[np.searchsorted(times, ends, "right")],
            np.append(rows, data.intervals.rows)[first],
        )
        times = ends
    elif ranking.ties != "all":
        times, first, tied = np.unique(times, return_index=True, return_counts=True)
        last = first + tied - 1
        ranks, rows = (
            ranks[last] if ranking.ties == "maximum" else (ranks[first] + ranks[last]) / 2,
            rows[first],
        )
    return PlotPoints(
        times, ranks, np.where(ranks > 0, POSITIONS[ranking.ranks](ranks, data.units), 0.0), rows
    )


def _ranks(data: LifeData, times: Floats, ranking: Ranking, law: Lifetime | None) -> Floats:
    plain, n = np.arange(1.0, len(times) + 1), data.units
    if not (data.suspensions.units and len(times)):
        return plain
    if ranking.adjust != "johnson":
        return plain + _lost_by(data.suspensions, times, data.span[1], law)
    at_risk = n + 1 - plain - data.suspensions.before(times)  # at a tie, the failure comes first
    # Johnson's increment (n + 1 − r′)/(at risk + 1), as a ratio to the previous increment, which is
    # exactly 1 unless a suspension came between. Kaplan and Meier's is (n − r′)/(at risk).
    extra = ranking.ranks != "raw"
    previous = np.append(n + 1.0, at_risk[:-1])
    return np.cumsum(np.cumprod((previous - 1 + extra) / (at_risk + extra)))


def _lost_by(suspensions: Ages, times: Floats, longest: float, law: Lifetime | None) -> Floats:
    """Lyonnet's weighting by time: how many of the suspended units would have failed by now."""
    order = np.argsort(suspensions.times)
    ages, counts = suspensions.times[order], suspensions.weights[order]
    earlier = np.searchsorted(ages, times)

    def running(values: Floats) -> Floats:
        return np.append(0.0, np.cumsum(values))[earlier]

    if law is None:
        gap = (times[-1] - times[0]) / max(len(times) - 1, 1)
        weights = np.divide(
            counts, longest + gap - ages, out=np.zeros(len(ages)), where=ages < longest
        )
        return times * running(weights) - running(weights * ages)
    logs = np.logaddexp.accumulate(np.append(-np.inf, np.log(counts) + law.cumulative_hazard(ages)))
    return running(counts) - np.exp(logs[earlier] - law.cumulative_hazard(times))
