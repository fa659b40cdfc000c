"""How blocks are linked."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

IN, OUT = "in", "out"

Link = tuple[str, str]
T = TypeVar("T")
Node = TypeVar("Node", bound=Hashable)


@dataclass(frozen=True)
class Network:
    """It works while a path of working nodes leads from IN to OUT.

    A node is a vote, which passes once that many of its inputs do, or else it is a unit. An alias
    is a further node of the unit that it names.
    """

    links: tuple[Link, ...]
    votes: tuple[tuple[str, int], ...] = ()
    aliases: tuple[Link, ...] = ()

    @cached_property
    def outputs(self) -> Mapping[str, list[str]]:
        return adjacency(self.links)

    @cached_property
    def inputs(self) -> Mapping[str, list[str]]:
        return adjacency((b, a) for a, b in self.links)

    def useful(self) -> "Network":
        """Without the links that lie on no way from IN to OUT."""
        links = dict.fromkeys((a, b) for a, b in self.links if a not in (b, OUT) and b != IN)
        ahead, behind = (
            reached(IN, adjacency(links)),
            reached(OUT, adjacency((b, a) for a, b in links)),
        )
        kept = tuple((a, b) for a, b in links if a in ahead and b in behind)
        nodes = {node for link in kept for node in link}
        return Network(
            kept,
            tuple(each for each in self.votes if each[0] in nodes),
            tuple(each for each in self.aliases if each[0] in nodes),
        )


def adjacency(links: Iterable[tuple[Node, T]]) -> Mapping[Node, list[T]]:
    following = defaultdict(list)
    for a, b in links:
        following[a].append(b)
    return following


def reached(start: Node, following: Mapping[Node, Iterable[Node]]) -> dict[Node, int]:
    """Each node that can be reached, with the fewest links that lead to it."""
    depths, queue = {start: 0}, [start]
    for node in queue:
        for other in following.get(node, ()):
            if other not in depths:
                depths[other] = depths[node] + 1
                queue.append(other)
    return depths
