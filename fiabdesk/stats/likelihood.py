"""The log-likelihood of a law, its exact derivatives, and its maximum."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from fiabdesk.stats.arrays import Floats
from fiabdesk.stats.errors import NoConvergenceError
from fiabdesk.stats.laws import Law
from fiabdesk.stats.lifedata import Ages, LifeData
from fiabdesk.stats.standard import SEV, Terms

# Rows per pass: the temporaries stay in cache, and each product is too short for BLAS to
# wake its threads.
_BLOCK = 8192
_ONES = np.ones(_BLOCK)
_MOST_STEPS = 200
# Newton's decrement per failure is the squared distance to the maximum, in units of σ.
_CONVERGED = 1e-20
_TRUSTED = 1e-6


class Evaluation(NamedTuple):
    """The log-likelihood at (μ, σ), and the sums over all units that give its derivatives."""

    mu: float
    sigma: float
    loglik: float
    slope: float  # Σ g′(z), where g is a unit's log-likelihood in z
    slope_z: float  # Σ g′(z)·z
    curvature: float  # Σ g″(z)
    curvature_z: float
    curvature_zz: float


class _Block(NamedTuple):
    y: Floats
    counts: Floats
    terms: Callable[[Floats], Terms]


class Likelihood:
    """The likelihood of right-censored data under a law with a free location and scale."""

    def __init__(self, data: LifeData, law: Law) -> None:
        self._law = law
        self._failures = data.failures.units
        self._units = data.units
        suspensions = data.suspensions
        if law.log_time and data.span[0] == 0:
            suspensions = suspensions.where(suspensions.times > 0)  # R(0) = 1 adds nothing
        failed = list(self._split(data.failures, law.standard.failure_terms))
        self._blocks = failed + list(self._split(suspensions, law.standard.suspension_terms))
        self._failure_sum = float(sum(block.y.dot(block.counts) for block in failed))

    def _split(self, ages: Ages, terms: Callable[[Floats], Terms]) -> Iterator[_Block]:
        for start in range(0, len(ages.times), _BLOCK):
            part = slice(start, start + _BLOCK)
            y = self._law.transform(ages.times[part])
            yield _Block(y, _ONES[: len(y)] if ages.counts is None else ages.counts[part], terms)

    @np.errstate(all="ignore")  # a trial step may overflow; it is then rejected
    def at(self, mu: float, sigma: float) -> Evaluation:
        sums = [0.0] * 6
        for y, counts, terms in self._blocks:
            z = (y - mu) * (1 / sigma)
            value, slope, curvature = terms(z)
            weighted = counts * z
            sums[0] += value.dot(counts)
            sums[1] += slope.dot(counts)
            sums[2] += slope.dot(weighted)
            sums[3] += curvature.dot(counts)
            sums[4] += curvature.dot(weighted)
            sums[5] += curvature.dot(weighted * z)
        # The Jacobians, from z to y and from y to t.
        sums[0] -= self._failures * math.log(sigma) + self._law.log_time * self._failure_sum
        return Evaluation(mu, sigma, *map(float, sums))

    def covariance(self, at: Evaluation) -> Floats:
        """The inverse observed information in (μ, σ); NaN unless it is positive definite."""
        mu_mu = -at.curvature
        mu_sigma = -(at.curvature_z + at.slope)
        sigma_sigma = -(at.curvature_zz + 2 * at.slope_z + self._failures)
        determinant = mu_mu * sigma_sigma - mu_sigma * mu_sigma
        if not (mu_mu > 0 and 0 < determinant < math.inf):
            return np.full((2, 2), np.nan)
        inverse = np.array([[sigma_sigma, -mu_sigma], [-mu_sigma, mu_mu]]) / determinant
        with np.errstate(over="ignore"):
            return inverse * at.sigma * at.sigma

    def maximum(self) -> Evaluation:
        """Damped Newton steps in (μ/σ, 1/σ), where the log-likelihood is concave.

        Each step maps z to (1 + stretch)·z − shift. It is worked out on the current z, which
        are centred and scaled whatever the unit of time.
        """
        current = self.at(*self._start())
        for _ in range(_MOST_STEPS):
            shift, stretch, decrement = self._newton_step(current)
            if decrement < _CONVERGED:
                return current
            following = self._advance(current, shift, stretch, trusted=decrement < _TRUSTED)
            if decrement < _TRUSTED and self._newton_step(following)[2] > decrement / 2:
                return following  # rounding, not distance, now sets the size of the steps
            current = following
        raise NoConvergenceError

    def _newton_step(self, at: Evaluation) -> tuple[float, float, float]:
        by_shift, by_stretch = -at.slope, at.slope_z + self._failures
        a, b, c = -at.curvature, at.curvature_z, self._failures - at.curvature_zz
        determinant = a * c - b * b
        if not 0 < determinant < math.inf:
            raise NoConvergenceError
        shift = (c * by_shift - b * by_stretch) / determinant
        stretch = (a * by_stretch - b * by_shift) / determinant
        return shift, stretch, (shift * by_shift + stretch * by_stretch) / self._failures

    def _advance(self, at: Evaluation, shift: float, stretch: float, trusted: bool) -> Evaluation:
        """Take the step, halved until it gains. A trusted step gains too little to check."""
        for _ in range(_MOST_STEPS):
            if stretch > -1:
                sigma = at.sigma / (1 + stretch)
                trial = self.at(at.mu + shift * sigma, sigma)
                if trusted or trial.loglik >= at.loglik:
                    return trial
            shift, stretch = shift / 2, stretch / 2
        raise NoConvergenceError

    @np.errstate(all="ignore")
    def _start(self) -> tuple[float, float]:
        """Moments of all the times about the failures' mean."""
        standard = self._law.standard
        centre = self._failure_sum / self._failures
        squares = sum(np.square(y - centre).dot(counts) for y, counts, _ in self._blocks)
        sigma = math.sqrt(squares / self._units) / standard.sd
        if not 0 < sigma < math.inf:
            raise NoConvergenceError
        if standard is not SEV:
            return centre, sigma
        # Newton descends an exponential by one unit a step, so start at the best μ for this σ.
        top = max(float(block.y.max()) for block in self._blocks)
        exposure = sum(np.exp((y - top) / sigma).dot(counts) for y, counts, _ in self._blocks)
        return top + sigma * math.log(exposure / self._failures), sigma
