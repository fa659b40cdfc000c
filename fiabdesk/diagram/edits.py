"""The edits of a diagram that take more than one step."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import product

from fiabdesk.diagram.block import Block
from fiabdesk.diagram.layout import GRID, tidied
from fiabdesk.diagram.model import ENDS, Diagram
from fiabdesk.results.drawing import Point
from fiabdesk.stats.systems.network import IN, OUT


def in_series(diagram: Diagram, name: str, block: Block, after: Sequence[str]) -> Diagram:
    """After these blocks, taking over the links that leave them. After OUT means last."""
    if OUT in after:
        leaving = [link for link in diagram.links if link[1] == OUT]
    else:
        leaving = [(a, b) for a, b in diagram.links if a in after and b not in after]
    loose = [node for node in after if not diagram.network.outputs.get(node)]
    sources = [a for a, _b in leaving] + [node for node in loose if node != OUT] or [IN]
    targets = [b for _a, b in leaving] or [OUT]
    links = [*((a, name) for a in sources), *((name, b) for b in targets)]
    return tidied(diagram.with_block(name, block).unlinked(leaving).linked(links))


def in_parallel(diagram: Diagram, name: str, block: Block, beside: Collection[str]) -> Diagram:
    """Across these blocks, from what feeds them to what they feed."""
    links = [(a, name) for a, b in diagram.links if b in beside and a not in beside]
    links += [(name, b) for a, b in diagram.links if a in beside and b not in beside]
    return tidied(diagram.with_block(name, block).linked(links))


def without(diagram: Diagram, names: Collection[str]) -> Diagram:
    """A block in series leaves no gap. A unit that is drawn again lives on in its other block."""
    for name in (name for name in names if name not in ENDS):
        inputs, outputs = (
            side.get(name, []) for side in (diagram.network.inputs, diagram.network.outputs)
        )
        only_way = all(diagram.network.outputs[a] == [name] for a in inputs) or all(
            diagram.network.inputs[b] == [name] for b in outputs
        )
        heirs = [other for other, block in diagram.blocks.items() if block.same_as == name != other]
        for heir in heirs:
            diagram = diagram.with_block(
                heir, diagram.blocks[name] if heir == heirs[0] else Block(same_as=heirs[0])
            )
        diagram = diagram.only(diagram.blocks.keys() - {name})
        if only_way:
            diagram = diagram.linked(
                (a, b) for a, b in product(inputs, outputs) if a != b and (a, b) != ENDS
            )
    return diagram


def pasted(diagram: Diagram, part: Diagram) -> Diagram:
    """With the blocks of `part` and the links among them, under free names, below the rest."""
    names, taken = {}, diagram
    for name, block in part.blocks.items():
        names[name] = taken.free_name(name)
        taken = taken.with_block(names[name], block)
    part = part.renamed(names)
    top = min((part.places[name][1] for name in part.blocks), default=0)
    drop = free_place(diagram)[1] - top
    places = {name: (part.places[name][0], part.places[name][1] + drop) for name in part.blocks}
    return replace(
        diagram, blocks={**diagram.blocks, **part.blocks}, places={**diagram.places, **places}
    ).linked(link for link in part.links if not {*link} & {*ENDS})


def moved(diagram: Diagram, names: Collection[str], by: Point) -> Diagram:
    places = {
        name: (x + by[0], y + by[1]) if name in names else (x, y)
        for name, (x, y) in diagram.places.items()
    }
    return replace(diagram, places=places)


def free_place(diagram: Diagram) -> Point:
    """Under all the rest."""
    return 120, max(y for _x, y in diagram.places.values()) + 8 * GRID
