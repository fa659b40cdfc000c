"""The `fiabdesk` command: an analysis in the terminal, or the window."""

import io
import json
import os
import sys
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from fiabdesk import __version__, language
from fiabdesk.commands import grammar
from fiabdesk.commands.conventions import FileConventions
from fiabdesk.commands.declaration import Analysis, Call, Command
from fiabdesk.commands.help import command_help, options_help, overview
from fiabdesk.commands.kinds import Choice, FilePath, Flag
from fiabdesk.commands.options import Options, option
from fiabdesk.language import LANGUAGES, N_, _
from fiabdesk.notes import Note
from fiabdesk.project.catalogue import COMMANDS, after, after_example, command_named
from fiabdesk.project.examples import EXAMPLE, EXAMPLE_NAMES
from fiabdesk.project.jobs import Job
from fiabdesk.project.model import Project
from fiabdesk.project.sheets import OPEN
from fiabdesk.refusal import Refusal, UsageError
from fiabdesk.results.as_json import result_json
from fiabdesk.results.as_text import result_text
from fiabdesk.results.result import Result


@dataclass(frozen=True, kw_only=True)
class Source(Options):
    file: str | None = option(None, FilePath(), N_("The data file"), positional=True)
    example: str | None = option(None, EXAMPLE_NAMES, N_("An example, in place of a file"))
    lang: str | None = option(None, Choice(LANGUAGES), N_("Language"))


@dataclass(frozen=True, kw_only=True)
class Output(Options):
    json: bool = option(False, Flag(), N_("Print JSON, at full precision"))
    out: str | None = option(
        None, FilePath(), N_("A file to write"), N_("Its extension gives its format.")
    )


def main(arguments: Sequence[str] | None = None) -> int:
    """Exit status: 0 for a result, 1 for a refusal, 2 for a wrong command line."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    _speak_unicode()
    words, chosen = _without_language(words)
    language.choose(chosen if chosen in LANGUAGES else None)
    try:
        if chosen is not None:
            grammar.parse(["--lang", chosen], Source)
        _dispatch(words, chosen)
    except Refusal as refusal:
        print(f"fiabdesk: {refusal}", file=sys.stderr)
        return 2 if isinstance(refusal, UsageError) else 1
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # the reader, such as head, has all that it wants
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0


def _speak_unicode() -> None:
    """Windows gives a redirected stream a code page that has no β."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")


def _without_language(words: list[str]) -> tuple[list[str], str | None]:
    """--lang is read first and may stand anywhere, since every other message depends on it."""
    for index, word in enumerate(words):
        if word.startswith("--lang="):
            return words[:index] + words[index + 1 :], word.partition("=")[2].lower()
        if word == "--lang" and words[index + 1 :]:
            return words[:index] + words[index + 2 :], words[index + 1].lower()
    return words, None


def _dispatch(words: list[str], chosen_language: str | None) -> None:
    first = words[0] if words else ""
    if "--version" in words:
        print(f"FiabDesk {__version__}")
    elif first == "help" or {"--help", "-h"} & set(words):
        topics = [word for word in words[:2] if word != "help" and not word.startswith("-")]
        print(_help(topics[0] if topics else None))
    elif first in COMMANDS or (
        first.replace("-", "").isalpha() and first[0] != "-" and not Path(first).exists()
    ):
        _run_command(command_named(first), words[1:])
    else:
        (source,) = grammar.parse(words, Source)
        _open_window(replace(source, lang=chosen_language))


def _help(topic: str | None) -> str:
    if topic is not None:
        return command_help(command_named(topic), Source, FileConventions, Output)
    usage = _(
        "fiabdesk [FILE]                  open the window\n"
        "fiabdesk --example pumps         open it on an example\n"
        "fiabdesk COMMAND FILE [OPTIONS]  run a command on a file\n"
        "fiabdesk help COMMAND            list a command's options"
    )
    commands = [command for command in COMMANDS.values() if isinstance(command, Analysis)]
    return "\n\n".join((usage, overview(commands), options_help(Source), options_help(Output)))


def _run_command(command: Command[Any], words: list[str]) -> None:
    if not isinstance(command, Analysis):
        raise UsageError(_("{command} works at the window's prompt.").format(command=command.name))
    source, options, conventions, output = grammar.parse(
        words, Source, command.options, FileConventions, Output
    )
    project = after(_load(source, conventions), Call(command, options))
    (result,) = _results(project)
    if output.out:
        from fiabdesk.gui.graphs.pictures import save_without_window

        save_without_window(result.figures[0], Path(output.out))
    print(json.dumps(result_json(result)) if output.json else result_text(result))


def _load(source: Source, conventions: FileConventions) -> Project:
    if source.example is not None:
        return after(Project(), EXAMPLE(name=source.example))
    if source.file is None:
        raise UsageError(_("Name a data file after the command, or an example with --example."))
    return after(Project(), OPEN(file=source.file, **asdict(conventions)))


def _results(project: Project) -> list[Result]:
    """Each study's result, with what the commands that led to it said."""
    results = []
    said: list[Note] = []
    for step in project.log:
        said += step.notes
        if step.study is not None:
            outcome = Job.of(project.study(step.study), project).run()
            if isinstance(outcome, Refusal):
                raise outcome
            results.append(replace(outcome, notes=[*said, *outcome.notes]))
            said = []
    return results


def _open_window(source: Source) -> None:
    from fiabdesk.gui import screen

    if screen.available():
        screen.check_libraries()
        from fiabdesk.gui.application import run

        run(source.file, source.example, source.lang)
    elif source.example is not None:
        print(
            _("There is no screen to open the window on, so here are the example's results.") + "\n"
        )
        print("\n\n\n".join(map(result_text, _results(after_example(Project(), source.example)))))
    else:
        raise Refusal(
            _(
                "There is no screen to open the window on. Analyses also run in the terminal: try "
                "fiabdesk help."
            )
        )
