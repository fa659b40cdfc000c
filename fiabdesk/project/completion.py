"""Completing a half-typed command."""

import re
from os.path import commonprefix

from fiabdesk.commands.grammar import quote
from fiabdesk.commands.kinds import Choice, ColumnName
from fiabdesk.commands.options import declared
from fiabdesk.project.scripts import ALL_COMMANDS
from fiabdesk.worksheet.sheet import Worksheet


def complete(line: str, sheet: Worksheet) -> tuple[str, list[str]]:
    """The line with its last word extended as far as is certain, and the words that would fit."""
    start = line.rindex('"') if line.count('"') % 2 else len(re.sub(r"\S*$", "", line))
    stem = line[start:].lstrip('"').casefold()
    words = [
        word
        for word in _candidates(line[:start].split(), stem, sheet)
        if word.casefold().startswith(stem)
    ]
    if len(words) == 1:
        return f"{line[:start]}{quote(words[0])} ", words
    shared = commonprefix(words)  # noqa: RUF071 - words, not paths
    if len(shared) > len(stem):
        line = line[:start] + quote(shared).removesuffix('"')
    return line, words


def _candidates(before: list[str], stem: str, sheet: Worksheet) -> list[str]:
    if before in ([], ["help"]):
        return sorted({*ALL_COMMANDS, "help"})
    command = ALL_COMMANDS.get(before[0].lower())
    options = declared(command.options) if command else ()
    wanted = next((each for each in options if each.flag == before[-1]), None)
    if wanted is None and len(before) == 1 and not stem.startswith("-"):
        wanted = next((each for each in options if each.positional), None)
    if wanted and isinstance(wanted.kind, Choice):
        return list(wanted.kind.labels)
    if wanted and isinstance(wanted.kind, ColumnName):
        return [sheet.reference(index) for index in sheet.used]
    return [each.flag for each in options if not each.positional]
