"""Reliability analysis. The names in `__all__` are the library; the rest is internal."""

from fiabdesk.stats.errors import DataError
from fiabdesk.stats.fitting import fit
from fiabdesk.stats.lifedata import LifeData

__all__ = ["DataError", "LifeData", "fit"]
__version__ = "0.1.0"
