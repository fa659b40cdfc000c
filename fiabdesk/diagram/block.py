"""What a block is. This one declaration gives its dialog, its command and its keys in a file."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any

from fiabdesk.commands.kinds import Choice, Flag, Number, Reference, Text
from fiabdesk.commands.laws import Given, Values, checked_values
from fiabdesk.commands.options import Options, option, when
from fiabdesk.language import N_, _, listing
from fiabdesk.refusal import Refusal
from fiabdesk.results.names import GIVEN_LAW_LABELS

# Each is also the name of the option that defines a block of that kind.
KINDS = {
    "reliability": N_("A fixed reliability"),
    "rate": N_("A failure rate"),
    "mtbf": N_("An MTBF"),
    "law": N_("A law and its parameters"),
    "fit": N_("A fit in this project"),
    "diagram": N_("Another diagram"),
    "same_as": N_("The same unit as another block"),
    "vote": N_("A vote among its inputs"),
}
MOST_COPIES = 200
MOST_STANDBY = 40

_POSITIVE = Number(least=1e-290, most=1e290, above=0)


def fit_option() -> str | None:
    return option(
        None,
        Reference(),
        N_("Fitted law"),
        N_("The number of a result, as in 2, or 2:north for one of its groups."),
        when=when("kind", "fit"),
    )


def _is_unit(earlier: Mapping[str, Any]) -> bool:
    return earlier.get("kind") not in ("same_as", "vote")


def _has_copies(earlier: Mapping[str, Any]) -> bool:
    return (earlier.get("copies") or 1) > 1


@dataclass(frozen=True, kw_only=True)
class Block(Options):
    reliability: float | None = option(
        None,
        Number(least=0, most=1),
        N_("Reliability"),
        N_("From 0 to 1."),
        when=when("kind", "reliability"),
    )
    rate: float | None = option(None, _POSITIVE, N_("Failure rate λ"), when=when("kind", "rate"))
    mtbf: float | None = option(None, _POSITIVE, N_("MTBF"), when=when("kind", "mtbf"))
    law: str | None = option(
        None, Choice(GIVEN_LAW_LABELS), N_("Law"), when=when("kind", "law"), implicit=False
    )
    given: Values = option((), Given(), N_("Parameters"), when=when("kind", "law"))
    fit: str | None = fit_option()
    diagram: str | None = option(None, Reference(), N_("Diagram"), when=when("kind", "diagram"))
    same_as: str | None = option(
        None, Reference(), N_("Same unit as"), when=when("kind", "same_as")
    )
    vote: int | None = option(
        None, Number(least=1, most=1000, whole=True), N_("Inputs needed"), when=when("kind", "vote")
    )
    copies: int = option(
        1, Number(least=1, most=MOST_COPIES, whole=True), N_("Copies"), when=_is_unit
    )
    standby: bool = option(
        False, Flag(), N_("The spare copies wait in cold standby"), when=_has_copies
    )
    needed: int = option(
        1,
        Number(least=1, whole=True),
        N_("Copies needed"),
        when=lambda earlier: _has_copies(earlier) and not earlier.get("standby"),
    )
    switch: float = option(
        1.0,
        Number(least=0, most=1),
        N_("Switch reliability"),
        N_("The chance that each changeover succeeds."),
        when=when("standby"),
    )
    repair: float | None = option(
        None, Number(least=0), N_("Repair time (MTTR)"), rare=True, when=_is_unit
    )
    cost: float | None = option(
        None, Number(above=0, most=1e30), N_("Cost of a copy"), rare=True, when=_is_unit
    )
    note: str = option("", Text(), N_("Note"), rare=True)

    @property
    def kinds(self) -> list[str]:
        """Exactly one, once it is checked."""
        return [kind for kind in KINDS if getattr(self, kind) is not None]

    @property
    def is_unit(self) -> bool:
        return self.same_as is None and self.vote is None

    def definition(self) -> dict[str, Any]:
        """What differs from the defaults."""
        return {
            each.name: value
            for each in fields(Block)
            if (value := getattr(self, each.name)) != each.default
        }

    def checked(self) -> "Block":
        if len(self.kinds) != 1:
            message = _("A block is defined by exactly one of {keys}.")
            raise Refusal(message.format(keys=listing(KINDS)))
        if self.law is not None:
            checked_values(self.law, self.given, complete=True)
        for wrong, name, message in (
            (
                self.given and not self.law,
                "law",
                _("Name the law that these parameters belong to."),
            ),
            (
                self.needed > self.copies,
                "needed",
                _("No more copies can be needed than there are."),
            ),
            (
                self.standby and self.needed > 1,
                "needed",
                _("In cold standby one copy works at a time. Leave the copies needed at 1."),
            ),
            (
                self.standby and self.copies > MOST_STANDBY,
                "copies",
                _("At most {n} copies can be in cold standby.").format(n=MOST_STANDBY),
            ),
            (
                self.switch < 1 and not self.standby,
                "switch",
                _("A switch needs copies in cold standby."),
            ),
            (
                self.copies > 1 and not self.is_unit,
                "copies",
                _("Only a unit can have copies. Give them to the block that defines it."),
            ),
        ):
            if wrong:
                raise Refusal(message, name)
        return Block(**self.definition())
