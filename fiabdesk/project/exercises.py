"""A new exercise: seeded lives, a question sheet and its worked answer."""

import secrets
from dataclasses import dataclass, replace
from typing import Self

from fiabdesk.analyses.paper import PAPER
from fiabdesk.analyses.papers.working import advised_ranks
from fiabdesk.commands.declaration import Call
from fiabdesk.commands.kinds import Choice, Number
from fiabdesk.commands.laws import Given, GivenLaw, Values, parameter_names
from fiabdesk.commands.options import option
from fiabdesk.language import N_, _
from fiabdesk.operations.calc import RANDOM
from fiabdesk.project.action import Macro
from fiabdesk.project.model import Project
from fiabdesk.project.sheets import NEW_SHEET
from fiabdesk.results.names import LAW_LABELS
from fiabdesk.stats.laws import LAWS
from fiabdesk.worksheet.sheet import Worksheet

_USUAL = {"shape": 2.0, "scale": 1000.0, "mean": 1000.0, "threshold": 300.0}


@dataclass(frozen=True, kw_only=True)
class Options(GivenLaw):
    law: str = option("weibull", Choice(LAW_LABELS), N_("Law"))
    given: Values = option((), Given(), N_("Parameters"), N_("Those left empty take usual values."))
    rows: int = option(10, Number(least=4, most=200, whole=True), N_("How many"))
    seed: int | None = option(
        None,
        Number(least=0, most=1e15, whole=True),
        N_("Seed"),
        N_("The same seed gives the same lives."),
    )

    def guessed(self, sheet: Worksheet) -> Self:
        usual = _USUAL | (
            {"mu": 6.5, "sigma": 0.5} if LAWS[self.law].log_time else {"mu": 1000.0, "sigma": 150.0}
        )
        given = {name: usual[name] for name in parameter_names(self.law)} | dict(self.given)
        return replace(
            self,
            given=tuple(given.items()),
            seed=secrets.randbelow(100_000) if self.seed is None else self.seed,
        )


def _calls(options: Options, _project: Project) -> list[Call]:
    asked = (float(f"{options.life().ages(0.3)[0]:.2g}"),)
    ranks = advised_ranks(options.rows)
    return [
        NEW_SHEET(name=_("Exercise {seed}").format(seed=options.seed)),
        RANDOM(
            law=options.law, given=options.given, rows=options.rows, seed=options.seed, digits=3
        ),
        *(
            PAPER(time="TBF", law=options.law, ranks=ranks, at=asked, handout=each)
            for each in ("question", "working")
        ),
    ]


EXERCISE = Macro(
    "exercise",
    N_("New Exercise"),
    N_("Draw lives from a law, and make a question sheet and its worked answer."),
    Options,
    _calls,
    needs_data=False,
)
