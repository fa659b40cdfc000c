"""The options that name a law and give its parameters, and what those are called."""

import re
from dataclasses import dataclass
from typing import ClassVar

from fiabdesk import formats
from fiabdesk.commands.kinds import Choice, Number, Text, Unreadable
from fiabdesk.commands.options import Options, option
from fiabdesk.language import N_, _, listing, quoted
from fiabdesk.refusal import Refusal
from fiabdesk.results.names import LAW_LABELS
from fiabdesk.stats.laws import LAWS, Distribution, Law

Values = tuple[tuple[str, float], ...]

_ALIASES = {
    "beta": "shape",
    "β": "shape",
    "eta": "scale",
    "η": "scale",
    "gamma": "threshold",
    "γ": "threshold",
    "μ": "mu",
    "σ": "sigma",
    "mtbf": "mean",
    "mttf": "mean",
}


@dataclass(frozen=True)
class Given(Text):
    """Parameters by name, of the law that the option `law` names."""

    placeholder: ClassVar[str] = "NAME=N,…"

    def parse(self, text: str) -> Values:
        values = {}
        for part in filter(str.strip, re.split(r"[,;\s]+(?=[^\W\d]+\s*=)", text)):
            name, equals, number = part.partition("=")
            if not equals:
                message = _("{text} is not a list of parameters. Write it as in shape=2,scale=50.")
                raise Unreadable(message.format(text=quoted(text)))
            name = name.strip().lower()
            values[_ALIASES.get(name, name)] = Number().parse(number.strip(" ,;"))
        return tuple(values.items())

    def show(self, value: Values) -> str:
        return ",".join(f"{name}={formats.exact(number, '.')}" for name, number in value)


def checked_values(law: Law, given: Values, complete: bool) -> dict[str, float]:
    """The parameters as a mapping, refused unless they are the law's and in range."""
    values, names = dict(given), [each.name for each in law.parameters]
    if set(values) - set(names) or (complete and len(values) < len(names)):
        message = (
            _("The parameters of this law are {names}. Give a value to each.")
            if complete
            else _("The parameters of this law are {names}.")
        )
        raise Refusal(message.format(names=listing(names)), "given")
    for each in law.parameters:
        if each.positive and not values.get(each.name, 1) > 1e-300:
            raise Refusal(
                _("The parameter {name} must be more than 0.").format(name=each.name), "given"
            )
    return values


@dataclass(frozen=True, kw_only=True)
class GivenLaw(Options):
    law: str = option("weibull", Choice(LAW_LABELS), N_("Law"))
    given: Values = option((), Given(), N_("Parameters"))

    def distribution(self) -> Distribution:
        law = LAWS[self.law]
        return law.given(checked_values(law, self.given, complete=True))
