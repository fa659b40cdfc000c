"""The run of a study, as a job that any thread can do."""

from dataclasses import dataclass, field, replace

from fiabdesk import language
from fiabdesk.commands.declaration import Analysis
from fiabdesk.commands.options import columns_named
from fiabdesk.project.model import Project, Study
from fiabdesk.refusal import Refusal
from fiabdesk.results.result import Result
from fiabdesk.worksheet.sheet import Worksheet

Outcome = Result | Refusal


@dataclass(frozen=True)
class Job:
    """Two jobs are equal when they would give the same outcome."""

    study: Study
    inputs: tuple[object, ...]
    sheet: Worksheet | None = field(compare=False)

    @classmethod
    def of(cls, study: Study, project: Project) -> "Job":
        sheet = project.sheet_by_key(study.sheet)
        inputs: list[object] = [language.current(), language.locale_name()]
        if sheet is not None:
            places = [sheet.find(name) for name in columns_named(study.call.options)]
            inputs += [
                None if i is None or i >= len(sheet.columns) else sheet.columns[i] for i in places
            ]
            inputs.append(sheet.excluded.tobytes())
        return cls(study, tuple(inputs), sheet)

    def run(self) -> Outcome:
        command, options = self.study.call
        assert isinstance(command, Analysis)
        try:
            result = command.run(options, self.sheet or Worksheet())
        except Refusal as refusal:
            return refusal.with_traceback(None)
        return replace(result, title=self.study.name) if self.study.name else result
