"""The commands that edit a worksheet."""

from fiabdesk.commands.registry import Registry

# In the order of their menus, with a separator between groups.
DATA = [
    ["sort", "rank"],
    ["filter", "subset"],
    ["stack", "unstack", "transpose"],
    ["recode", "type", "unit"],
]
CALC = [["let", "pattern", "random"]]

_MODULES = {
    "cells": "set clear fill substitute",
    "rows": "insert-rows delete-rows exclude include sort filter subset",
    "columns": "insert-columns delete-columns name unit type rank recode",
    "reshape": "stack unstack transpose",
    "calc": "let pattern random",
}
OPERATIONS = Registry(
    {
        name: f"operations.{module}.{name.partition('-')[0].upper()}"
        for module, names in _MODULES.items()
        for name in names.split()
    }
)
