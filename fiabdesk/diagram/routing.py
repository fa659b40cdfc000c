"""Right-angled wires that go round the blocks."""

from collections import Counter
from collections.abc import Iterable, Mapping

import numpy as np

from fiabdesk.results.drawing import Box, Point, Wire
from fiabdesk.stats.systems.network import Link, Network, adjacency

_STUB = 18
_LANE = 9
_CLEAR = 8


class Router:
    """Blocks that have the same inputs share one trunk, just ahead of them."""

    def __init__(self, boxes: Mapping[str, Box], network: Network) -> None:
        self._boxes = boxes
        self._edges = np.array(
            [(b.left, b.right, b.y - b.height / 2, b.y + b.height / 2) for b in boxes.values()]
        ).T
        self._trunks: dict[str, float] = {}
        taken: Counter[float] = Counter()
        fed_alike = adjacency(
            (frozenset(network.inputs[name]), name) for name in boxes if network.inputs.get(name)
        )
        for sources, targets in fed_alike.items():
            x, clear = (
                min(boxes[b].left for b in targets) - _STUB,
                max(boxes[a].right for a in sources),
            )
            if len({boxes[name].y for name in (*sources, *targets)}) > 1:
                taken[x] += 1
            shared = x - _LANE * ((max(taken[x], 1) - 1) % 4)
            self._trunks |= {
                b: shared if shared > clear else boxes[b].left - _STUB for b in targets
            }

    def wires(self, links: Iterable[Link]) -> list[Wire]:
        return [Wire(link, self._corners(*link)) for link in links]

    def _corners(self, source: str, target: str) -> tuple[Point, ...]:
        a, b = self._boxes[source], self._boxes[target]
        start, end, trunk, fork = (
            (a.right, a.y),
            (b.left, b.y),
            self._trunks[target],
            a.right + _STUB - _LANE / 2,
        )
        if a.right < b.left:
            trunk = max(trunk, min(fork, (a.right + b.left) / 2))
            if self._free(a.right, trunk, a.y):
                return start, (trunk, a.y), (trunk, b.y), end
        # Otherwise along the nearest clear lane: level with the target, or just past some block.
        left, right, top, bottom = self._edges
        low, high = sorted((fork, trunk))
        across = (left < high) & (right > low)
        lanes = np.concatenate(([b.y], bottom[across] + 2 * _CLEAR, top[across] - 2 * _CLEAR))
        lanes = lanes[np.argsort(np.abs(lanes - a.y) + 1.01 * np.abs(lanes - b.y), kind="stable")]
        y = next((float(lane) for lane in lanes if self._free(low, high, lane)), b.y)
        return start, (fork, a.y), (fork, y), (trunk, y), (trunk, b.y), end

    def _free(self, low: float, high: float, y: float) -> bool:
        left, right, top, bottom = self._edges
        return not (
            (left < high) & (right > low) & (top - _CLEAR < y) & (y < bottom + _CLEAR)
        ).any()
