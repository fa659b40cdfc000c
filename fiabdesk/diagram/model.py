"""A block diagram. Like a worksheet, it never changes: an edit makes a new one."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from fiabdesk.diagram.block import Block
from fiabdesk.language import _, quoted
from fiabdesk.refusal import Refusal
from fiabdesk.results.drawing import Point
from fiabdesk.stats.systems.network import IN, OUT, Link, Network
from fiabdesk.worksheet.column import new_key

ENDS = (IN, OUT)
MOST_BLOCKS = 5000
MOST_LINKS = 50_000


@dataclass(frozen=True, eq=False)
class Diagram:
    """`places` has the centre of every block and of both ends, once it is laid out."""

    name: str = ""
    blocks: Mapping[str, Block] = field(default_factory=dict)
    links: tuple[Link, ...] = ()
    places: Mapping[str, Point] = field(default_factory=lambda: {IN: (0, 0), OUT: (480, 0)})
    mission: float | None = None
    unit: str = ""
    key: int = field(default_factory=new_key)

    def __post_init__(self) -> None:
        if len(self.blocks) > MOST_BLOCKS or len(self.links) > MOST_LINKS:
            message = _(
                "A diagram holds at most {blocks} blocks and {links} links. Let a block stand for "
                "a part drawn in another diagram."
            )
            raise Refusal(message.format(blocks=MOST_BLOCKS, links=MOST_LINKS))

    @cached_property
    def network(self) -> Network:
        blocks = self.blocks.items()
        return Network(
            self.links,
            tuple((name, block.vote) for name, block in blocks if block.vote),
            tuple((name, self.unit_of(name)) for name, block in blocks if block.same_as),
        )

    @cached_property
    def logic(self) -> tuple[object, ...]:
        """All that its reliability depends on, which leaves out where things are."""
        return self.name, tuple(self.blocks.items()), self.links, self.mission, self.unit

    def unit_of(self, name: str) -> str:
        """The block that defines this one, or the last in the chain if none does."""
        seen = {name}
        while (other := self.blocks[name].same_as or "") in self.blocks and other not in seen:
            seen.add(name := other)
        return name

    def node(self, name: str, option: str | None = None) -> str:
        """A block or an end, in any case."""
        if name in self.blocks:
            return name
        for node in (*ENDS, *self.blocks):
            if node.casefold() == name.casefold():
                return node
        message = _("There is no block {name}. Choose among: {blocks}.")
        names = ", ".join([*ENDS, *self.blocks][:14]) + ", …" * (len(self.blocks) > 12)
        raise Refusal(message.format(name=quoted(name), blocks=names), option)

    def free_name(self, name: str) -> str:
        """`name`, or else its stem with the first free number."""
        taken = {node.casefold() for node in (*ENDS, *self.blocks)}
        stem, number = name.rstrip("0123456789"), 1
        while name.casefold() in taken:
            number += 1
            name = f"{stem}{number}"
        return name

    def with_block(self, name: str, block: Block, place: Point | None = None) -> "Diagram":
        places = self.places if place is None else {**self.places, name: place}
        return replace(self, blocks={**self.blocks, name: block}, places=places)

    def linked(self, links: Iterable[Link]) -> "Diagram":
        return replace(self, links=tuple(dict.fromkeys((*self.links, *links))))

    def unlinked(self, links: Collection[Link]) -> "Diagram":
        return replace(self, links=tuple(link for link in self.links if link not in links))

    def renamed(self, names: Mapping[str, str]) -> "Diagram":
        def new(node: str) -> str:
            return names.get(node, node)

        return replace(
            self,
            blocks={
                new(name): replace(block, same_as=new(block.same_as)) if block.same_as else block
                for name, block in self.blocks.items()
            },
            links=tuple((new(a), new(b)) for a, b in self.links),
            places={new(name): place for name, place in self.places.items()},
        )

    def only(self, names: Collection[str]) -> "Diagram":
        """These blocks, with the links among them and the ends."""
        kept = {*names, *ENDS}
        return replace(
            self,
            blocks={name: block for name, block in self.blocks.items() if name in kept},
            links=tuple(link for link in self.links if kept.issuperset(link)),
            places={name: place for name, place in self.places.items() if name in kept},
        )


def checked_link(diagram: Diagram, source: str, target: str) -> Link:
    link = diagram.node(source), diagram.node(target)
    if link[0] in (OUT, link[1]) or link[1] == IN:
        message = _(
            "{source} cannot lead to {target}. Links run from in towards out, between two "
            "different blocks."
        )
        raise Refusal(message.format(source=quoted(source), target=quoted(target)))
    return link


def checked_name(name: str, option: str | None = None) -> str:
    if not name.strip() or name.strip().casefold() in ENDS:
        raise Refusal(_("Give the block a name, other than in and out."), option)
    return name
