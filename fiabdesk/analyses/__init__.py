"""One file for each analysis, and in `parts` what they share."""

from typing import Any

from fiabdesk.analyses.fit import FIT
from fiabdesk.analyses.identify import IDENTIFY
from fiabdesk.commands.declaration import Analysis

# In the order of their menu, with a separator between groups.
RELIABILITY: list[list[Analysis[Any]]] = [[IDENTIFY, FIT]]
