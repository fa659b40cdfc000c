"""The plots of a fitted law."""

import math
from dataclasses import replace

import numpy as np

from fiabdesk import formats
from fiabdesk.analyses.parts.curves import function_plots, life_span
from fiabdesk.analyses.parts.fitted import Fitted
from fiabdesk.language import _
from fiabdesk.results.figure import Area, Axis, Figure, Guide, Line, Plot, Points
from fiabdesk.results.names import LAW_WORDS, law_term, symbol
from fiabdesk.results.polygons import between
from fiabdesk.results.scales import Logarithmic, Probability, Scale
from fiabdesk.stats.arrays import Floats

_STEPS = 200


def paper_plot(fitted: Fitted, title: str = "") -> Plot:
    """The law's own paper, on which it is a straight line."""
    law, points, lives = fitted.law, fitted.points, fitted.lives
    # From 1 % to 99 %, or further if the points go further.
    least, most = (
        min(0.01, points.probabilities[0] / 1.5),
        max(0.99, (1 + points.probabilities[-1]) / 2),
    )
    semi_log = law.fixed_scale is not None
    if semi_log:
        failed = 1 - np.geomspace(1 - 1e-9, 1 - most, _STEPS)
        y = Axis(_("Reliability (%)"), Logarithmic(percent=True), 1 - most, 1.0, "R")
        guides = [Guide(formats.percent(0.368), y=math.exp(-1), label_at_end=True)]
    else:
        scale = Probability(standard=law.standard)
        failed = scale.value(np.linspace(scale.place(least), scale.place(most), _STEPS))
        y = Axis(_("Percent failed"), scale, least, most, "F")
        guides = [Guide(formats.percent(0.632), y=-math.expm1(-1))] if law.name == "weibull" else []

    def height(probability: Floats) -> Floats:
        return 1 - probability if semi_log else probability

    line = fitted.bounds.percentiles(failed)
    band_y, band_x = between(height(failed), line.lower, line.upper)
    layers = [
        Area(band_x, band_y, band=True),
        Line(line.estimate, height(failed), series=1),
        Points(points.times, height(points.probabilities), rows=lives.rows[points.rows]),
    ]
    x_scale = Logarithmic() if law.log_time and not semi_log else Scale()
    x = Axis(lives.axis_label, x_scale, low=0 if semi_log else None, symbol="t")
    return Plot(x, y, layers, guides, title)


def paper_figure(fitted: Fitted) -> Figure:
    paper = _(LAW_WORDS[fitted.law.name].paper)
    title = _("{paper}: {name}").format(paper=paper, name=fitted.lives.name)
    return Figure(paper, title, [paper_plot(fitted)], statistics(fitted), subtitle(fitted))


def overview_figure(fitted: Fitted) -> Figure:
    distribution, label = fitted.fit.distribution, fitted.lives.axis_label
    times = life_span(distribution)
    reliability = fitted.bounds.reliability(times)
    band = Area(*between(times, reliability.lower, reliability.upper), band=True)
    curves = function_plots(distribution, times, label)
    survival = replace(curves["R"], layers=[band, *curves["R"].layers])
    plots = [
        curves["f"],
        paper_plot(fitted, _(LAW_WORDS[fitted.law.name].paper)),
        survival,
        curves["λ"],
    ]
    title = _("Overview: {name}, {law}").format(
        name=fitted.lives.name, law=law_term(fitted.law).label
    )
    parameters = [f"{name} = {value}" for name, value in _parameters(fitted)]
    return Figure(_("Overview"), title, plots, subtitle="   ".join([*parameters, subtitle(fitted)]))


def subtitle(fitted: Fitted) -> str:
    level = formats.percent(fitted.bounds.confidence)
    return _("{method}, {level} band").format(method=fitted.options.method.upper(), level=level)


def statistics(fitted: Fitted) -> list[tuple[str, str]]:
    characteristics, data = fitted.bounds.characteristics(), fitted.lives.data
    rows = dict(_parameters(fitted))
    for label, name in (("MTTF", "mean"), (_("Std. dev."), "sd"), (_("Median"), "median")):
        rows[label] = formats.number(characteristics[name].estimate)
    rows[_("Failures")] = formats.fixed(data.failures.units)
    rows[_("Suspensions")] = formats.fixed(data.suspensions.units)
    rows[_("AD*")] = formats.fixed(fitted.anderson_darling, 3)
    if not math.isnan(fitted.correlation):
        rows[_("Correlation")] = formats.fixed(fitted.correlation, 3)
    return list(rows.items())


def _parameters(fitted: Fitted) -> list[tuple[str, str]]:
    return [
        (symbol(name, fitted.law.name), formats.number(value))
        for name, value in fitted.fit.parameters.items()
    ]
