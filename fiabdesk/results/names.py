"""What laws, methods and quantities are called."""

from typing import NamedTuple

from fiabdesk.language import N_, _
from fiabdesk.results.table import Term
from fiabdesk.stats.laws import Law


class LawWords(NamedTuple):
    label: str
    phrase: str  # inside a sentence
    paper: str


LAW_WORDS = {
    "weibull": LawWords(N_("Weibull"), N_("the Weibull law"), N_("Weibull paper")),
    "lognormal": LawWords(N_("Lognormal"), N_("the lognormal law"), N_("Lognormal paper")),
    "exponential": LawWords(N_("Exponential"), N_("the exponential law"), N_("Semi-log paper")),
    "normal": LawWords(N_("Normal"), N_("the normal law"), N_("Henry's line")),
}
LAW_LABELS = {name: each.label for name, each in LAW_WORDS.items()}

METHOD_LABELS = {
    "mle": N_("Maximum likelihood (MLE)"),
    "lsxy": N_("Least squares, time on rank (LSXY)"),
    "lsyx": N_("Least squares, rank on time (LSYX)"),
}

QUANTITY_LABELS = {
    "shape": N_("Shape β"),
    "scale": N_("Scale η"),
    "mu": N_("Location μ"),
    "sigma": N_("Scale σ"),
    "mean": N_("Mean (MTTF)"),
    "sd": N_("Standard deviation"),
    "median": N_("Median"),
    "q1": N_("First quartile"),
    "q3": N_("Third quartile"),
    "iqr": N_("Interquartile range"),
}
SYMBOLS = {"shape": "β", "scale": "η", "mu": "μ", "sigma": "σ", "mean": "MTTF"}


def law_term(law: Law) -> Term:
    return Term(law.name, _(LAW_WORDS[law.name].label))


def law_phrase(name: str) -> str:
    return _(LAW_WORDS[name].phrase)


def quantity_term(name: str) -> Term:
    return Term(name, _(QUANTITY_LABELS[name]))


def sentence(text: str) -> str:
    """With a capital, which a phrase at its start lacks."""
    return text[:1].upper() + text[1:]
