"""Life laws. Each is location-scale in y = t or y = ln t, so each is a small record."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from fiabdesk.stats.arrays import Floats
from fiabdesk.stats.standard import GAUSSIAN, SEV, Standard


class Quantity(NamedTuple):
    """A function of (μ, σ) and its gradient, on the scale where its interval is symmetric."""

    value: Any
    by_mu: Any
    by_sigma: Any
    logged: bool

    @property
    def natural(self) -> Any:
        if not self.logged:
            return self.value
        with np.errstate(over="ignore"):
            return np.exp(self.value)


@dataclass(frozen=True)
class Parameter:
    """A parameter as the field names it, and its link to μ or σ."""

    name: str
    of: Callable[[float, float], Quantity]
    sets: Callable[[float], dict[str, float]]
    positive: bool = True


def _exp_mu(name: str) -> Parameter:
    return Parameter(name, lambda mu, _: Quantity(mu, 1, 0, True), lambda x: {"mu": math.log(x)})


_SHAPE = Parameter(
    "shape", lambda _, s: Quantity(-math.log(s), 0, -1 / s, True), lambda x: {"sigma": 1 / x}
)
_MU = Parameter("mu", lambda mu, _: Quantity(mu, 1, 0, False), lambda x: {"mu": x}, positive=False)
_SIGMA = Parameter(
    "sigma", lambda _, s: Quantity(math.log(s), 0, 1 / s, True), lambda x: {"sigma": x}
)


@dataclass(frozen=True)
class Law:
    name: str
    standard: Standard
    log_time: bool
    parameters: tuple[Parameter, ...]
    fixed_scale: float | None = None

    def transform(self, times: Any) -> Floats:
        """From t to y. A law in ln t has nothing before 0, so earlier times map to −∞."""
        if not self.log_time:
            return np.asarray(times, dtype=np.float64)
        with np.errstate(divide="ignore"):
            return np.log(np.maximum(times, 0.0))

    def given(self, values: Mapping[str, float]) -> "Distribution":
        """The law with these named parameters."""
        known = {} if self.fixed_scale is None else {"sigma": self.fixed_scale}
        for parameter in self.parameters:
            known |= parameter.sets(values[parameter.name])
        return Distribution(self, **known)


WEIBULL = Law("weibull", SEV, True, (_SHAPE, _exp_mu("scale")))
LOGNORMAL = Law("lognormal", GAUSSIAN, True, (_MU, _SIGMA))
EXPONENTIAL = Law("exponential", SEV, True, (_exp_mu("mean"),), fixed_scale=1.0)
NORMAL = Law("normal", GAUSSIAN, False, (_MU, _SIGMA))

LAWS = {law.name: law for law in (WEIBULL, LOGNORMAL, EXPONENTIAL, NORMAL)}


@dataclass(frozen=True)
class Distribution:
    """A law with values for its parameters."""

    law: Law
    mu: float
    sigma: float

    def z(self, times: Any) -> Floats:
        return (self.law.transform(times) - self.mu) / self.sigma

    def cdf(self, times: Any) -> Floats:
        return self.law.standard.cdf(self.z(times))

    def reliability(self, times: Any) -> Floats:
        return np.exp(self.law.standard.log_survival(self.z(times)))

    def hazard(self, times: Floats) -> Floats:
        """The failure rate; times must be positive for a law in ln t."""
        with np.errstate(over="ignore", invalid="ignore"):
            in_z = -self.law.standard.suspension_terms(self.z(times)).slope
        return in_z / (self.sigma * times if self.law.log_time else self.sigma)

    def density(self, times: Floats) -> Floats:
        return self.hazard(times) * self.reliability(times)

    def sample(self, random: np.random.Generator, size: Any) -> Floats:
        return self.percentile(random.random(size)).natural

    def parameters(self) -> dict[str, Quantity]:
        return {each.name: each.of(self.mu, self.sigma) for each in self.law.parameters}

    def percentile(self, probability: Any) -> Quantity:
        z = self.law.standard.quantile(probability)
        return Quantity(self.mu + self.sigma * z, 1, z, self.law.log_time)

    def mean(self) -> Quantity:
        standard = self.law.standard
        if not self.law.log_time:
            return Quantity(self.mu + self.sigma * standard.mean, 1, standard.mean, False)
        moment, slope = standard.log_moment(self.sigma)
        return Quantity(self.mu + moment, 1, slope, True)

    def sd(self) -> Quantity:
        if not self.law.log_time:
            return self._multiple_of_sigma(self.law.standard.sd)
        # sd = mean·√(e^d − 1), written so that it neither overflows nor cancels.
        mean = self.mean()
        d, slope = self.law.standard.log_dispersion(self.sigma)
        share = -math.expm1(-d)
        log_sd = mean.value + (d + math.log(share)) / 2
        return Quantity(log_sd, 1, mean.by_sigma + slope / share / 2, True)

    def interquartile_range(self) -> Quantity:
        low, high = self.law.standard.quantile(np.array([0.25, 0.75]))
        if not self.law.log_time:
            return self._multiple_of_sigma(high - low)
        share = -math.expm1(-self.sigma * (high - low))  # (Q3 − Q1)/Q3
        log_range = self.mu + self.sigma * high + math.log(share)
        return Quantity(log_range, 1, low + (high - low) / share, True)

    def _multiple_of_sigma(self, factor: float) -> Quantity:
        return Quantity(math.log(factor * self.sigma), 0, 1 / self.sigma, True)
