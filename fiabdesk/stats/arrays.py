"""Names for the kinds of array that the program passes around, and what numpy lacks for them."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Flags = NDArray[np.bool_]
Indices = NDArray[np.intp]


def significant(value: float, digits: int) -> float:
    """Rounded in decimal, so that it prints with no more digits than these."""
    return float(f"{value:.{digits}g}")


def members(groups: Indices, size: int = 0) -> list[Indices]:
    """The places that hold each group, in order."""
    ends = np.cumsum(np.bincount(groups, minlength=size))
    return np.split(np.argsort(groups, kind="stable"), ends[:-1])


def last_places(groups: Indices) -> Indices:
    """Where each group that is present occurs for the last time."""
    return len(groups) - 1 - np.unique(groups[::-1], return_index=True)[1]
