"""The options that the shell adds to every command."""

from dataclasses import dataclass

from fiabdesk.commands.kinds import Choice, FilePath, Flag, Text
from fiabdesk.commands.options import Options, option
from fiabdesk.language import LANGUAGES, N_
from fiabdesk.project.examples import EXAMPLE_NAMES


@dataclass(frozen=True, kw_only=True)
class Source(Options):
    data: str | None = option(None, FilePath(), N_("The data file"), positional=True)
    example: str | None = option(None, EXAMPLE_NAMES, N_("An example, in place of a file"))
    use_diagram: str | None = option(None, Text(), N_("Which diagram of a project"))
    lang: str | None = option(None, Choice(LANGUAGES), N_("Language"))


@dataclass(frozen=True, kw_only=True)
class Output(Options):
    json: bool = option(False, Flag(), N_("Print JSON, at full precision"))
    out: str | None = option(
        None, FilePath(), N_("A file to write"), N_("Its extension gives its format.")
    )
