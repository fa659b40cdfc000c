"""The commands that edit a worksheet."""

from typing import Any

from fiabdesk.commands.declaration import Operation
from fiabdesk.operations import cells

GRID: list[Operation[Any]] = [cells.SET, cells.CLEAR, cells.NAME]
