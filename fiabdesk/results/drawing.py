"""A block diagram as data to paint, in pixels at 100 %."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

Point = tuple[float, float]


class Box(NamedTuple):
    name: str
    shape: Literal["block", "vote", "end"]
    x: float  # of its centre
    y: float
    width: float
    height: float
    title: str
    detail: str = ""  # its reliability
    badge: str = ""  # its copies
    borrowed: bool = False  # from a fit or another diagram
    heat: float | None = None  # its importance, from 0 to 1
    fault: str = ""
    tip: str = ""

    @property
    def left(self) -> float:
        return self.x - self.width / 2

    @property
    def right(self) -> float:
        return self.x + self.width / 2


class Wire(NamedTuple):
    link: tuple[str, str]
    corners: tuple[Point, ...]


class Drawing(NamedTuple):
    boxes: Sequence[Box]
    wires: Sequence[Wire]
