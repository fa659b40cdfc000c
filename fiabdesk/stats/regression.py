"""Straight lines through the points of a probability paper."""

import math

from fiabdesk.stats.arrays import Floats
from fiabdesk.stats.errors import NoLineError
from fiabdesk.stats.laws import Distribution, Law
from fiabdesk.stats.ranks import PlotPoints


def least_squares(points: PlotPoints, law: Law, time_on_rank: bool) -> Distribution:
    """Regress time on rank (LSXY) or rank on time (LSYX)."""
    if law.fixed_scale is not None:
        # As Minitab does: a line through the origin, of t against −ln(1 − F).
        longest = points.times[-1]
        if longest == 0:
            raise NoLineError
        t = points.times / longest
        q = -law.standard.log_survival(law.standard.quantile(points.probabilities))
        mean = longest * ((t @ q) / (q @ q) if time_on_rank else (t @ t) / (t @ q))
        return Distribution(law, math.log(mean), law.fixed_scale)
    y, q = _coordinates(points, law)
    if y[0] == y[-1]:
        raise NoLineError
    yy, yq, qq = _scatter(y, q)
    sigma = float(y[-1] - y[0]) * (yq / qq if time_on_rank else yy / yq)
    return Distribution(law, float(y.mean() - sigma * q.mean()), sigma)


def correlation(points: PlotPoints, law: Law) -> float:
    """Pearson's coefficient on the law's paper; NaN where the line has no free slope."""
    if law.fixed_scale is not None:
        return math.nan
    y, q = _coordinates(points, law)
    if y[0] == y[-1]:
        return math.nan
    yy, yq, qq = _scatter(y, q)
    return min(yq / math.sqrt(yy * qq), 1.0)


def _coordinates(points: PlotPoints, law: Law) -> tuple[Floats, Floats]:
    return law.transform(points.times), law.standard.quantile(points.probabilities)


def _scatter(y: Floats, q: Floats) -> tuple[float, float, float]:
    """Sums of squares and products about the means, with y in units of its range."""
    y, q = (y - y.mean()) / (y[-1] - y[0]), q - q.mean()
    return float(y @ y), float(y @ q), float(q @ q)
