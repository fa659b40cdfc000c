"""Standard errors and confidence bounds, by the delta method."""

from dataclasses import dataclass
from statistics import NormalDist
from typing import Any, NamedTuple

import numpy as np

from fiabdesk.stats.arrays import Floats
from fiabdesk.stats.fitting import Fit
from fiabdesk.stats.laws import Quantity


class Estimate(NamedTuple):
    """Numbers, or arrays of them. NaN stands where there is no value."""

    estimate: Any
    se: Any
    lower: Any
    upper: Any


@dataclass(frozen=True)
class WaldBounds:
    """Two-sided bounds on what a fit estimates, at a `confidence` between 0 and 1."""

    fitted: Fit
    confidence: float

    def parameters(self) -> dict[str, Estimate]:
        return {name: self._of(q) for name, q in self.fitted.distribution.parameters().items()}

    def percentiles(self, probabilities: Any) -> Estimate:
        return self._of(self.fitted.distribution.percentile(probabilities))

    def mean(self) -> Estimate:
        return self._of(self.fitted.distribution.mean())

    def characteristics(self) -> dict[str, Estimate]:
        distribution = self.fitted.distribution
        return {
            "mean": self.mean(),
            "sd": self._of(distribution.sd()),
            "median": self.percentiles(0.5),
            "q1": self.percentiles(0.25),
            "q3": self.percentiles(0.75),
            "iqr": self._of(distribution.interquartile_range()),
        }

    @np.errstate(all="ignore")
    def reliability(self, times: Floats) -> Estimate:
        """Bounds are set on z and then transformed, so that they stay within [0, 1]."""
        distribution = self.fitted.distribution
        standard, z = distribution.law.standard, distribution.z(times)
        started = np.isfinite(z)  # before a law in ln t starts, R is 1 for certain
        spread = np.where(started, self._se(1, z) / distribution.sigma, 0.0)
        density = np.where(started, np.exp(standard.failure_terms(z).value), 0.0)
        margin = self._critical * spread
        lower, upper = np.exp(standard.log_survival(np.array([z + margin, z - margin])))
        return Estimate(distribution.reliability(times), density * spread, lower, upper)

    @property
    def _critical(self) -> float:
        return -NormalDist().inv_cdf((1 - self.confidence) / 2)

    def _se(self, by_mu: Any, by_sigma: Any) -> Any:
        (mu_mu, mu_sigma), (_, sigma_sigma) = self.fitted.location_scale_covariance
        return np.sqrt(
            by_mu**2 * mu_mu + 2 * by_mu * by_sigma * mu_sigma + by_sigma**2 * sigma_sigma
        )

    @np.errstate(all="ignore")
    def _of(self, quantity: Quantity) -> Estimate:
        se = self._se(quantity.by_mu, quantity.by_sigma)
        lower, upper = quantity.value - self._critical * se, quantity.value + self._critical * se
        if quantity.logged:
            return Estimate(quantity.natural, quantity.natural * se, np.exp(lower), np.exp(upper))
        return Estimate(quantity.value, se, lower, upper)
