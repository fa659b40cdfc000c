"""Parametric analysis: one law, in full."""

from dataclasses import dataclass

import numpy as np

from fiabdesk.analyses.parts import verdicts
from fiabdesk.analyses.parts.curves import Questions
from fiabdesk.analyses.parts.fitted import FitOptions, Fitted, LawOption, fitted, ranked
from fiabdesk.analyses.parts.formulas import law_formula
from fiabdesk.analyses.parts.plots import overview_figure, paper_figure
from fiabdesk.analyses.parts.tables import (
    MINITAB_PERCENTS,
    estimate_fields,
    goodness_table,
    named_table,
    percent_field,
    percents_with,
)
from fiabdesk.commands.declaration import Analysis
from fiabdesk.language import N_, _
from fiabdesk.notes import Note
from fiabdesk.results.names import law_term
from fiabdesk.results.result import Result
from fiabdesk.results.table import Field, Table, plain
from fiabdesk.stats.lifetimes import Lifetime
from fiabdesk.worksheet.column import with_unit
from fiabdesk.worksheet.sheet import Worksheet


@dataclass(frozen=True, kw_only=True)
class Options(Questions, FitOptions, LawOption):
    pass


def run(options: Options, sheet: Worksheet) -> Result:
    lives = options.lives(sheet)
    model = fitted(lives, ranked(lives), options.law, options)
    bounds = model.bounds
    shape = [verdicts.shape_verdict(model)] if "shape" in model.fit.parameters else []
    return Result(
        _("{law} fit: {name}").format(law=law_term(model.law).label, name=lives.name),
        verdict=[
            *shape,
            verdicts.life_verdict(model),
            Note("formula", law_formula(model.fit.distribution)),
        ],
        notes=[
            *lives.statement,
            options.method_note(),
            *model.caveats,
            *verdicts.few_failures(lives),
            *verdicts.reach(model, options.at),
        ],
        tables=[
            lives.counts,
            named_table("parameters", _("Parameters"), bounds.parameters(), bounds.confidence),
            _survival_table(model, options.at),
            named_table(
                "characteristics",
                with_unit(_("Characteristics"), lives.unit),
                bounds.characteristics(),
                bounds.confidence,
            ),
            goodness_table([model]),
            _percentile_table(model, options.percent),
            _points_table(model),
        ],
        figures=[paper_figure(model), overview_figure(model)],
    )


def laws(options: Options, sheet: Worksheet) -> dict[str, Lifetime]:
    lives = options.lives(sheet)
    return {"": fitted(lives, ranked(lives), options.law, options).fit.distribution}


def _percentile_table(model: Fitted, asked: tuple[float, ...]) -> Table:
    percents = percents_with(MINITAB_PERCENTS, asked)
    estimates = estimate_fields(
        [model.bounds.percentiles(percents / 100)], model.bounds.confidence, _("Age")
    )
    return Table(
        "percentiles",
        with_unit(_("Percentiles"), model.lives.unit),
        [percent_field(percents), *estimates],
    )


def _survival_table(model: Fitted, ages: tuple[float, ...]) -> Table:
    times = np.array(ages, dtype=np.float64)
    estimates = estimate_fields([model.bounds.reliability(times)], model.bounds.confidence, "R(t)")
    return Table(
        "survival",
        _("Reliability"),
        [Field("time", with_unit(_("Age"), model.lives.unit), times, plain), *estimates],
    )


def _points_table(model: Fitted) -> Table:
    points = model.points
    fields = [
        Field("time", with_unit(_("Age"), model.lives.unit), points.times, plain),
        Field("rank", _("Rank"), points.ranks),
        Field("probability", "F", points.probabilities),
    ]
    return Table("points", _("Plotted points"), fields, shown=False)


FIT = Analysis(
    "fit",
    N_("Parametric Analysis"),
    N_("Fit one law, and get its parameters, percentiles, reliability and probability paper."),
    Options,
    run,
    laws,
)
