"""The examples that ship with the program."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from fiabdesk.assets import RESOURCES
from fiabdesk.commands.kinds import Choice
from fiabdesk.commands.options import Options, required
from fiabdesk.language import N_, _
from fiabdesk.notes import Note
from fiabdesk.project import diagrams
from fiabdesk.project.action import Action, Done
from fiabdesk.project.model import Project
from fiabdesk.project.sheets import without_blank_sheet
from fiabdesk.worksheet.reading.choices import Choices
from fiabdesk.worksheet.reading.files import read_file


class Example(NamedTuple):
    title: str
    lesson: str
    credit: str
    commands: tuple[str, ...]  # what opening it runs


EXAMPLES = {
    "pumps": Example(
        N_("Pumps"),
        N_("Half the pumps were still running: suspensions count too."),
        "Procaccia (2011)",
        ("identify", "fit --at 10000"),
    ),
    "compressors": Example(
        N_("Compressors"),
        N_("A failure rate that falls with age, fitted by least squares."),
        "Rebaï (2010)",
        ("identify --method lsxy", "fit --method lsxy"),
    ),
    "constant-rate": Example(
        N_("Constant rate"),
        N_("Random failures, on semi-log paper."),
        "Procaccia (2011)",
        ("fit --law exponential --at 1000",),
    ),
    "bench-test": Example(
        N_("Bench test"),
        N_("Eight lives on Henry's line."),
        "Lyonnet (2000)",
        ("fit --law normal",),
    ),
    "production-line": Example(
        N_("Production line"),
        N_("Eight blocks in series give 0.64. Three more copies give 0.91."),
        "",
        ("system --target 0.91",),
    ),
    "three-gears": Example(
        N_("Three gears"),
        N_("Three Weibull lives in series: the first to fail stops them all."),
        "",
        ("system",),
    ),
    "bridge": Example(
        N_("Bridge"), N_("A mesh that is neither in series nor in parallel."), "", ("system",)
    ),
}
EXAMPLE_NAMES = Choice({name: example.title for name, example in EXAMPLES.items()})


@dataclass(frozen=True, kw_only=True)
class ExampleOptions(Options):
    name: str = required(EXAMPLE_NAMES, N_("Example"), positional=True)


def _load(options: ExampleOptions, project: Project) -> Done:
    example = EXAMPLES[options.name]
    path = RESOURCES / "examples" / f"{options.name}.csv"
    if path.exists():
        (reading,) = read_file(path, Choices())
        project = without_blank_sheet(project).with_sheet(replace(reading.sheet, name=options.name))
    else:
        project = diagrams.opened(project, path.with_suffix(".json")).project
    text = _(example.lesson)
    if example.credit:
        text += " " + _("Data from {source}.").format(source=example.credit)
    return Done(project, (Note("example", text),))


EXAMPLE = Action(
    "example", N_("Example"), N_("Load the data of an example."), ExampleOptions, _load
)
