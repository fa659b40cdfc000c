"""The one validated form of life data."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from fiabdesk.stats.arrays import Flags, Floats, Indices
from fiabdesk.stats.errors import DataError


@dataclass(frozen=True, eq=False)
class Ages:
    """The units that met one fate: their ages, and where the caller listed them."""

    times: Floats
    counts: Floats | None  # None when each row is one unit, which spares memory and a sort
    rows: Indices

    @cached_property
    def units(self) -> int:
        return len(self.times) if self.counts is None else int(self.counts.sum())

    @property
    def total_time(self) -> float:
        return float(self.times.sum() if self.counts is None else self.times @ self.counts)

    def where(self, keep: Flags | Indices) -> "Ages":
        counts = None if self.counts is None else self.counts[keep]
        return Ages(self.times[keep], counts, self.rows[keep])


@dataclass(frozen=True, eq=False)
class LifeData:
    """Ages at failure and at suspension. Build it with `right_censored`."""

    failures: Ages
    suspensions: Ages

    @classmethod
    def right_censored(
        cls, times: ArrayLike, failed: ArrayLike, counts: ArrayLike | None = None
    ) -> Self:
        """Units that failed at `times` where `failed` is true, and still ran there otherwise."""
        ages = _numbers(times, "times")
        if not np.isfinite(ages).all():
            raise DataError("times must be finite")
        ended = _flags(failed)
        weights = None if counts is None else _counts(counts)
        if ended.shape != ages.shape or (weights is not None and weights.shape != ages.shape):
            raise DataError("times, failed and counts must have the same length")

        def group(members: Flags) -> Ages:
            rows = np.flatnonzero(members if weights is None else members & (weights > 0))
            return Ages(ages[rows], None if weights is None else weights[rows], rows)

        return cls(group(ended), group(~ended))

    @property
    def units(self) -> int:
        return self.failures.units + self.suspensions.units

    @cached_property
    def span(self) -> tuple[float, float]:
        """The shortest and the longest time of any kind."""
        times = (self.failures.times, self.suspensions.times)
        return (
            min(float(part.min(initial=np.inf)) for part in times),
            max(float(part.max(initial=-np.inf)) for part in times),
        )


def _numbers(values: ArrayLike, name: str) -> Floats:
    try:
        array = np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise DataError(f"{name} must be numbers") from error
    if array.ndim != 1:
        raise DataError(f"{name} must be one-dimensional")
    return array


def _flags(failed: ArrayLike) -> Flags:
    # Any cast to bool would take "S", 2 and NaN for failures.
    array = np.asarray(failed)
    if array.dtype != np.bool_ and not ((array == 0) | (array == 1)).all():
        raise DataError("failed must hold True and False, or 1 and 0")
    return array.astype(np.bool_, copy=False)


def _counts(counts: ArrayLike) -> Floats:
    array = _numbers(counts, "counts")
    if not are_counts(array).all():
        raise DataError("counts must be whole numbers, zero or more")
    return array


def are_counts(values: Floats) -> Flags:
    """Which values are whole, not negative, and small enough to add up exactly."""
    return (values >= 0) & (values <= 1e15) & (values == np.floor(values))
