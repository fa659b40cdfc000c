"""The tables that several analyses print."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from fiabdesk import formats
from fiabdesk.analyses.parts.fitted import Fitted
from fiabdesk.language import _
from fiabdesk.results.names import law_term, quantity_term
from fiabdesk.results.table import Field, Table, decimals, plain
from fiabdesk.stats.arrays import Floats
from fiabdesk.stats.bounds import Estimate
from fiabdesk.stats.fitting import Method

MINITAB_PERCENTS = (*range(1, 10), *range(10, 91, 10), *range(91, 100))


def percents_with(usual: Iterable[float], asked: Iterable[float]) -> Floats:
    return np.array(sorted({*usual, *asked}), dtype=np.float64)


def estimate_fields(
    estimates: Iterable[Estimate], confidence: float, label: str = ""
) -> list[Field]:
    """The four columns of an estimate. Each of `estimates` gives one row or several."""
    estimate, se, lower, upper = (np.hstack(parts) for parts in zip(*estimates, strict=True))
    level = formats.percent(confidence)
    return [
        Field("estimate", label or _("Estimate"), estimate),
        Field("se", _("Std. error"), se),
        Field("lower", _("Lower {level}").format(level=level), lower),
        Field("upper", _("Upper {level}").format(level=level), upper),
    ]


def named_table(
    id_: str, title: str, estimates: Mapping[str, Estimate], confidence: float
) -> Table:
    names = Field("name", _("Quantity"), [quantity_term(name) for name in estimates])
    return Table(id_, title, [names, *estimate_fields(estimates.values(), confidence)])


def percent_field(percents: Floats) -> Field:
    return Field("percent", _("% failed"), percents, plain)


def goodness_table(fits: Sequence[Fitted]) -> Table:
    fields = [
        Field("law", _("Law"), [law_term(each.law) for each in fits]),
        Field("ad", _("AD*"), [each.anderson_darling for each in fits], decimals(3)),
        Field("correlation", _("Correlation"), [each.correlation for each in fits], decimals(3)),
        Field("loglik", _("Log-lik."), [each.fit.loglik for each in fits], decimals(3)),
        Field("aicc", _("AICc"), [each.criteria[0] for each in fits], decimals(2)),
        Field("bic", _("BIC"), [each.criteria[1] for each in fits], decimals(2)),
    ]
    caption = _(
        "AD* is the adjusted Anderson-Darling statistic. For AD*, AICc and BIC, smaller is better; "
        "AICc is the one to trust. A lone * means no value."
    )
    if fits[0].options.method != Method.MLE:
        caption += " " + _("AICc and BIC are those of each law's maximum-likelihood fit.")
    return Table("goodness", _("Goodness of fit"), fields, caption)
