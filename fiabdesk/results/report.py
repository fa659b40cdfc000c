"""Results gathered to be handed over."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date, datetime, time
from typing import Literal, NamedTuple

from fiabdesk import __version__, formats
from fiabdesk.language import _
from fiabdesk.results.figure import Figure
from fiabdesk.results.result import Result

PAGES = {"a4": (210.0, 297.0), "letter": (215.9, 279.4)}  # in millimetres

INKS = {"verdict": "#1c2530", "warning": "#8a5200", "method": "#5d6975"}  # by a paragraph's style
KEPT_WHOLE = 32  # rows: a longer table may run over a page
Picture = Callable[[Figure], bytes]  # as PNG


class Paragraph(NamedTuple):
    text: str
    style: Literal["verdict", "warning", "method"]


class Section(NamedTuple):
    result: Result
    origin: str = ""  # a sentence on where its data came from

    def paragraphs(self) -> Iterator[Paragraph]:
        result = self.result
        yield from (Paragraph(note.text, "verdict") for note in result.verdict)
        yield from (
            Paragraph(_("Warning: {text}").format(text=note.text), "warning")
            for note in result.warnings
        )
        if method := f"{self.origin} {result.method}".strip():
            yield Paragraph(method, "method")


class Report(NamedTuple):
    title: str
    author: str
    day: date
    sections: Sequence[Section]
    page: str = "a4"

    @property
    def byline(self) -> str:
        day = formats.date(formats.seconds(datetime.combine(self.day, time())))
        return " · ".join(filter(None, (self.author, day, f"FiabDesk {__version__}")))

    def heading(self, section: Section) -> str:
        """Empty for a lone section that has given the report its title."""
        return (
            ""
            if section.result.title == self.title and not self.sections[1:]
            else section.result.title
        )
