"""Coordinates of the shapes that figures are made of."""

from typing import Any

import numpy as np

from fiabdesk.stats.arrays import Floats


def between(x: Floats, lower: Floats, upper: Floats) -> tuple[Floats, Floats]:
    """The outline of the band between two curves."""
    return np.concatenate((x, x[::-1])), np.concatenate((lower, upper[::-1]))


def strokes(*vertices: tuple[Any, Any]) -> tuple[Floats, Floats]:
    """One shape for each element of the arrays given as its vertices, with NaN between shapes."""
    flat = np.broadcast_arrays(*(np.atleast_1d(value) for pair in vertices for value in pair))
    gap = np.full(flat[0].shape, np.nan)
    return np.column_stack((*flat[::2], gap)).ravel(), np.column_stack((*flat[1::2], gap)).ravel()


def rectangles(left: Any, right: Any, bottom: Any, top: Any) -> tuple[Floats, Floats]:
    return strokes((left, bottom), (left, top), (right, top), (right, bottom))


def staircase(
    x: Floats, y: Floats, level: float, start: float, end: float
) -> tuple[Floats, Floats]:
    """A curve that starts at `level`, and jumps to each y at its x."""
    return np.hstack((start, x.repeat(2), end)), np.append(level, y).repeat(2)
