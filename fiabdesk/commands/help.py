"""Help on commands, made from their declarations."""

import textwrap
from collections.abc import Iterable
from typing import Any

from fiabdesk.commands.declaration import Command
from fiabdesk.commands.kinds import Flag
from fiabdesk.commands.options import Option, Options, declared
from fiabdesk.language import _

_WIDTH = 78


def overview(commands: Iterable[Command[Any]]) -> str:
    return "\n".join(f"  {command.name:<19}{_(command.title)}" for command in commands)


def command_help(command: Command[Any], *further: type[Options]) -> str:
    heading = f"{command.name} – {_(command.title)}\n{textwrap.fill(_(command.summary), _WIDTH)}"
    return "\n\n".join(filter(None, [heading, *map(options_help, (command.options, *further))]))


def options_help(options: type[Options]) -> str:
    indent = " " * 6
    return "\n".join(
        f"  {usage(each)}\n"
        + textwrap.fill(description(each), _WIDTH, initial_indent=indent, subsequent_indent=indent)
        for each in declared(options)
    )


def usage(option: Option) -> str:
    flag = "" if option.positional else option.flag
    return f"{flag} {option.kind.placeholder}".strip()


def description(option: Option) -> str:
    parts = [_(option.label) + ".", _(option.help)]
    if option.required:
        parts.append(_("Required."))
    elif option.default not in (None, (), "") and not isinstance(option.kind, Flag):
        defaults = option.default if option.many else [option.default]
        parts.append(
            _("Default: {value}.").format(value=", ".join(map(option.kind.show, defaults)))
        )
    if option.many:
        parts.append(_("May be repeated."))
    return " ".join(filter(None, parts))
