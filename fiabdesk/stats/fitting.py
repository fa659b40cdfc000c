"""One fitter for every law and method."""

import math
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from fiabdesk.stats.arrays import Floats
from fiabdesk.stats.errors import (
    FailureAtZeroError,
    NegativeTimeError,
    NoFailureError,
    NoSpreadError,
)
from fiabdesk.stats.laws import LAWS, Distribution, Law
from fiabdesk.stats.lifedata import Ages, LifeData
from fiabdesk.stats.likelihood import Likelihood
from fiabdesk.stats.ranks import plot_points
from fiabdesk.stats.regression import least_squares


class Method(StrEnum):
    MLE = "mle"
    LSXY = "lsxy"
    LSYX = "lsyx"


@dataclass(frozen=True, eq=False)
class Fit:
    """A fitted law. Its public face is `parameters`, `covariance` and `loglik`."""

    distribution: Distribution
    loglik: float
    location_scale_covariance: Floats

    @property
    def parameters(self) -> dict[str, float]:
        """The estimates by name, such as `shape` and `scale`."""
        return self.distribution.values()

    @property
    def covariance(self) -> Floats:
        """The covariance of `parameters`, in their order; NaN where there is none."""
        jacobian = np.array(
            [
                np.array([q.by_mu, q.by_sigma]) * (q.natural if q.logged else 1.0)
                for q in self.distribution.parameters().values()
            ]
        )
        return jacobian @ self.location_scale_covariance @ jacobian.T

    def __repr__(self) -> str:
        return f"Fit({self.distribution.law.name}, {self.parameters})"


def fit(data: LifeData, law: str = "weibull", method: str = "mle") -> Fit:
    """Fit a law, by name, with `mle`, `lsxy` or `lsyx`.

    Raises `DataError` when no estimate exists, and `ValueError` for an unknown name.
    """
    if law not in LAWS:
        raise ValueError(f"law must be one of {', '.join(LAWS)}, not {law!r}")
    if method not in set(Method):
        raise ValueError(f"method must be one of {', '.join(Method)}, not {method!r}")
    chosen = LAWS[law]
    _check_existence(data, chosen)
    line = None
    if method != Method.MLE:
        line = least_squares(plot_points(data), chosen, time_on_rank=method == Method.LSXY)
    if chosen.fixed_scale is not None:
        return _constant_rate(data, chosen, line)
    likelihood = Likelihood(data, chosen)
    at = likelihood.maximum() if line is None else likelihood.at(line.mu, line.sigma)
    return Fit(Distribution(chosen, at.mu, at.sigma), at.loglik, likelihood.covariance(at))


def _check_existence(data: LifeData, law: Law) -> None:
    if not data.failures.units:
        raise NoFailureError
    shortest, longest = data.span
    first_failure = data.failures.times.min()
    free_scale = law.fixed_scale is None
    if law.log_time and shortest < 0:
        raise NegativeTimeError(
            row=_earliest(data.failures if first_failure < 0 else data.suspensions)
        )
    if law.log_time and (first_failure if free_scale else longest) == 0:
        raise FailureAtZeroError(row=_earliest(data.failures))
    if free_scale and first_failure == longest:
        raise NoSpreadError


def _earliest(ages: Ages) -> int:
    return int(ages.rows[ages.times.argmin()])


def _constant_rate(data: LifeData, law: Law, line: Distribution | None) -> Fit:
    """The exponential in closed form, which also admits a failure at time 0."""
    failures = data.failures.units
    exposure = data.failures.total_time + data.suspensions.total_time
    distribution = line or law.given({"mean": exposure / failures})
    expected = exposure / math.exp(distribution.mu)
    loglik = -failures * distribution.mu - expected
    return Fit(distribution, loglik, np.array([[1 / expected, 0.0], [0.0, 0.0]]))
