"""A sentence for the user, with a code that scripts can rely on in any language."""

from typing import Literal, NamedTuple


class Note(NamedTuple):
    code: str
    text: str
    level: Literal["info", "warning"] = "info"


def warning(code: str, text: str) -> Note:
    return Note(code, text, "warning")
