"""The options of a fit, and a fit with its refusals put in words."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fiabdesk import formats
from fiabdesk.analyses.parts.lives import LifeColumns, Lives
from fiabdesk.commands.kinds import Choice, Level
from fiabdesk.commands.options import option
from fiabdesk.language import N_, _
from fiabdesk.notes import Note, warning
from fiabdesk.refusal import Refusal
from fiabdesk.results.names import LAW_LABELS, METHOD_LABELS, law_phrase, sentence
from fiabdesk.stats import errors
from fiabdesk.stats.bounds import WaldBounds
from fiabdesk.stats.fitting import Fit, Method, fit
from fiabdesk.stats.goodness import adjusted_anderson_darling, information_criteria
from fiabdesk.stats.laws import Law
from fiabdesk.stats.ranks import PlotPoints, plot_points
from fiabdesk.stats.regression import correlation

_REASONS: dict[type[errors.DataError], str] = {
    errors.NoFailureError: N_(
        "No law can be estimated, because no unit has failed. Check the censoring marks, or wait "
        "for a failure."
    ),
    errors.NoSpreadError: N_(
        "{law} cannot be estimated: all failures are at one time and no unit ran longer, so the "
        "data show no spread. Add lives, or use the exponential law."
    ),
    errors.NoLineError: N_(
        "{law} cannot be fitted by least squares, which need failures at two different times. "
        "Use maximum likelihood."
    ),
    errors.NegativeTimeError: N_(
        "{law} takes no negative time, and row {row} holds one. Correct or exclude that row, or "
        "use the normal law."
    ),
    errors.FailureAtZeroError: N_(
        "{law} takes no failure at time 0, and row {row} holds one. Correct or exclude that row, "
        "or use another law."
    ),
    errors.NoConvergenceError: N_(
        "{law} cannot be estimated: the times are too extreme to compute with. Check them, or "
        "change their unit."
    ),
    errors.TooManyFailuresError: N_(
        "There are more than ten million failures to plot. Check the column of counts."
    ),
}


@dataclass(frozen=True, kw_only=True)
class LawOption(LifeColumns):
    law: str = option("weibull", Choice(LAW_LABELS), N_("Law"))


@dataclass(frozen=True, kw_only=True)
class FitOptions(LifeColumns):
    method: str = option("mle", Choice(METHOD_LABELS), N_("Estimation method"))
    confidence: float = option(95.0, Level(), N_("Confidence level (%)"), rare=True)

    def method_note(self) -> Note:
        text = _("Method: {method}, with two-sided {level} bounds.").format(
            method=_(METHOD_LABELS[self.method])[0].lower() + _(METHOD_LABELS[self.method])[1:],
            level=formats.percent(self.confidence / 100),
        )
        if self.method != Method.MLE:
            text += " " + _("Standard errors and bounds are approximate under least squares.")
        return Note("method", text)


@dataclass(frozen=True, eq=False)
class Fitted:
    """A law fitted to lives, with all that tables and plots draw on."""

    lives: Lives
    points: PlotPoints
    fit: Fit
    options: FitOptions
    anderson_darling: float
    correlation: float

    @property
    def law(self) -> Law:
        return self.fit.distribution.law

    @cached_property
    def bounds(self) -> WaldBounds:
        return WaldBounds(self.fit, self.options.confidence / 100)

    @cached_property
    def criteria(self) -> tuple[float, float]:
        """AICc and BIC judge the law, not the line, so they are always taken at the maximum."""
        data = self.lives.data
        maximum = self.fit if self.options.method == Method.MLE else fit(data, self.law.name)
        return information_criteria(maximum, data.units)

    @property
    def caveats(self) -> list[Note]:
        if not np.isnan(self.fit.location_scale_covariance).any():
            return []
        text = _(
            "{law} has no standard errors or bounds here: the least-squares line is too far from "
            "the best fit. Use maximum likelihood to get them."
        )
        return [warning("no-bounds", sentence(text.format(law=law_phrase(self.law.name))))]


def ranked(lives: Lives) -> PlotPoints:
    try:
        return plot_points(lives.data)
    except errors.DataError as error:
        raise Refusal(_(_REASONS[type(error)])) from error


def fitted(lives: Lives, points: PlotPoints, law: str, options: FitOptions) -> Fitted:
    try:
        found = fit(lives.data, law, options.method)
    except errors.DataError as error:
        row = 0 if error.row is None else lives.rows[error.row] + 1
        reason = _(_REASONS[type(error)]).format(law=law_phrase(law), row=row)
        if isinstance(error, errors.NoFailureError | errors.NoSpreadError):  # marks read backwards?
            reason = " ".join([reason, *(n.text for n in lives.notes if n.code == "censor-marks")])
        raise Refusal(sentence(reason)) from error
    distribution = found.distribution
    goodness = (
        adjusted_anderson_darling(points, distribution),
        correlation(points, distribution.law),
    )
    return Fitted(lives, points, found, options, *goodness)
