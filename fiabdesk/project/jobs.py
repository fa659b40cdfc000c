"""The run of a study, as a job that any thread can do."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache, partial
from typing import TYPE_CHECKING, Any, cast

from fiabdesk import language
from fiabdesk.commands.declaration import Analysis
from fiabdesk.commands.options import columns_named
from fiabdesk.diagram.model import Diagram
from fiabdesk.language import _, quoted
from fiabdesk.project.model import Project, Study
from fiabdesk.refusal import Refusal
from fiabdesk.results.result import Result
from fiabdesk.stats.lifetimes import Lifetime
from fiabdesk.worksheet.sheet import Worksheet

if TYPE_CHECKING:  # the solver waits for the first diagram
    from fiabdesk.diagram.plant import Plant

Outcome = Result | Refusal


@dataclass(frozen=True)
class Job:
    """Two jobs are equal when they would give the same outcome."""

    study: Study
    inputs: tuple[object, ...]
    project: Project = field(compare=False)

    @classmethod
    def of(cls, study: Study, project: Project) -> "Job":
        inputs: list[object] = [language.current(), language.locale_name()]
        if sheet := project.sheet_by_key(study.source):
            places = [sheet.find(name) for name in columns_named(study.call.options)]
            inputs += [
                None if i is None or i >= len(sheet.columns) else sheet.columns[i] for i in places
            ]
            inputs.append(sheet.excluded.tobytes())
        elif diagram := project.diagram_by_key(study.source):
            inputs += [diagram.places, *plant_inputs(project, diagram)]
        return cls(study, tuple(inputs), project)

    def run(self) -> Outcome:
        (command, options), project = self.study.call, self.project
        diagram = project.diagram_by_key(self.study.source)
        source = plant(project, diagram) if diagram else project.sheet_by_key(self.study.source)
        try:
            result = cast(Analysis[Any], command).run(options, source)  # type: ignore[arg-type]
        except Refusal as refusal:
            return refusal.with_traceback(None)
        return replace(result, title=self.study.name) if self.study.name else result


def plant(project: Project, diagram: Diagram) -> "Plant":
    from fiabdesk.diagram.plant import Plant

    laws = cache(partial(_laws, project))

    def fitted(reference: str) -> Lifetime:
        number, _colon, group = reference.partition(":")
        found = laws(number)
        if group not in found:
            message = _("Result {number} has no law for {group}. Choose among: {choices}.")
            choices = ", ".join(fit_reference(number, each) for each in found)
            raise Refusal(message.format(number=number, group=quoted(reference), choices=choices))
        return found[group]

    return Plant(diagram, {each.name: each for each in project.diagrams}, fitted)


def plant_inputs(project: Project, diagram: Diagram) -> list[object]:
    """What the reliability of a diagram depends on, through its fits and inner diagrams."""
    named, found = {each.name: each for each in project.diagrams}, [diagram]
    for each in found:
        inner = {named.get(block.diagram or "") for block in each.blocks.values()}
        found += sorted(filter(None, inner - {*found}), key=lambda other: other.key)
    numbers = {b.fit.partition(":")[0] for each in found for b in each.blocks.values() if b.fit}
    fits = [
        Job.of(study, project) for study in fitting_studies(project) if str(study.number) in numbers
    ]
    return [*(each.logic for each in found), *fits]


def fitting_studies(project: Project) -> list[Study]:
    return [study for study in project.studies if getattr(study.call.command, "laws", None)]


def fit_reference(number: int | str, group: str) -> str:
    return f"{number}:{group}" if group else str(number)


def laws_of(study: Study, project: Project) -> Mapping[str, Lifetime]:
    command, options = study.call
    assert isinstance(command, Analysis) and command.laws
    return command.laws(options, project.sheet_by_key(study.source) or Worksheet())


def _laws(project: Project, number: str) -> Mapping[str, Lifetime]:
    for study in fitting_studies(project):
        if str(study.number) == number:
            return laws_of(study, project)
    message = _("Result {number} is gone, or is not a fit. Edit the block and choose another.")
    raise Refusal(message.format(number=number))
