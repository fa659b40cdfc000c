"""The kinds of value that an option can take: how each is read from text and written back."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

from fiabdesk import formats
from fiabdesk.language import _, quoted
from fiabdesk.worksheet.column import Kind as ColumnKind
from fiabdesk.worksheet.reading.cells import read_cells
from fiabdesk.worksheet.reading.choices import Ambiguity, Choices
from fiabdesk.worksheet.reading.dates import looks_like_date


class Unreadable(ValueError):
    """Text that is no value of the kind. The message says what would be."""


@dataclass(frozen=True)
class Text:
    """Any text, and the base of the other kinds."""

    placeholder: ClassVar[str] = "TEXT"  # in help
    example: ClassVar[str] = ""  # in an empty field

    def parse(self, text: str) -> Any:
        return text

    def show(self, value: Any) -> str:
        return str(value)


@dataclass(frozen=True)
class Block(Text):
    """Cells between tabs and line ends, which a command writes \\t and \\n."""

    placeholder: ClassVar[str] = "CELLS"

    def parse(self, text: str) -> str:
        return re.sub(r"\\([tn\\])", lambda m: {"t": "\t", "n": "\n", "\\": "\\"}[m[1]], text)

    def show(self, value: str) -> str:
        return value.replace("\\", "\\\\").replace("\t", "\\t").replace("\n", "\\n")


@dataclass(frozen=True)
class FilePath(Text):
    placeholder: ClassVar[str] = "FILE"


@dataclass(frozen=True)
class Flag(Text):
    """True when it is given."""

    placeholder: ClassVar[str] = ""


@dataclass(frozen=True)
class ColumnName(Text):
    """`kinds` are those that a dialog offers."""

    placeholder: ClassVar[str] = "COLUMN"
    kinds: tuple[ColumnKind, ...] = tuple(ColumnKind)


@dataclass(frozen=True)
class Reference(Text):
    """The name of something in the project. A dialog is told which to offer."""

    placeholder: ClassVar[str] = "NAME"


@dataclass(frozen=True)
class Mark(Text):
    """A cell of the column that the option `of` names."""

    placeholder: ClassVar[str] = "VALUE"
    of: str


@dataclass(frozen=True)
class Choice(Text):
    labels: Mapping[str, str]

    @property
    def placeholder(self) -> str:  # type: ignore[override]
        return "|".join(self.labels)

    def parse(self, text: str) -> str:
        if text.lower() not in self.labels:
            message = _("{text} is not one of: {choices}.")
            raise Unreadable(message.format(text=quoted(text), choices=", ".join(self.labels)))
        return text.lower()


@dataclass(frozen=True)
class Number(Text):
    """Strictly `above` and `below` its open limits, and from `least` to `most`."""

    placeholder: ClassVar[str] = "NUMBER"
    above: float = -math.inf
    below: float = math.inf
    least: float = -math.inf
    most: float = math.inf
    whole: bool = False

    def parse(self, text: str) -> Any:
        try:
            value = float(re.sub(r"[\s%]", "", text).replace(",", ".").replace("−", "-"))
        except ValueError:
            value = math.nan
        if not math.isfinite(value):
            raise Unreadable(_("{text} is not a number.").format(text=quoted(text)))
        if self.whole and not value.is_integer():
            raise Unreadable(_("{text} is not a whole number.").format(text=quoted(text)))
        for broken, limit, message in (
            (value <= self.above, self.above, _("{text} must be more than {limit}.")),
            (value >= self.below, self.below, _("{text} must be less than {limit}.")),
            (value < self.least, self.least, _("{text} must be at least {limit}.")),
            (value > self.most, self.most, _("{text} must be at most {limit}.")),
        ):
            if broken:
                raise Unreadable(message.format(text=quoted(text), limit=formats.exact(limit)))
        return int(value) if self.whole else value

    def show(self, value: Any) -> str:
        return formats.exact(value, ".")


@dataclass(frozen=True)
class Level(Number):
    """A confidence or service level."""

    placeholder: ClassVar[str] = "PERCENT"
    below: float = 100

    def parse(self, text: str) -> float:
        if (level := super().parse(text)) <= 1:
            raise Unreadable(_("Give the level in percent, such as 95."))
        return level


@dataclass(frozen=True)
class Numbers(Number):
    """Commas separate the numbers, unless a semicolon shows that they are decimal marks."""

    placeholder: ClassVar[str] = "N,…"
    like: tuple[float, ...] = (500, 1000)  # for an empty field

    def parse(self, text: str) -> tuple[float, ...]:
        parts = text.split(";") if ";" in text else re.split(r"[,\s]", text)
        if any(re.match(r"0\d", part) for part in parts):
            message = _("{text} has a separator inside a number. Write thousands without one.")
            raise Unreadable(message.format(text=quoted(text)))
        try:
            return tuple(Number.parse(self, part.strip()) for part in parts if part.strip())
        except Unreadable as error:
            hint = _(
                "Commas separate numbers here. With decimal commas, end each with a semicolon: 0,1;"
            )
            raise Unreadable(
                f"{error} {hint}" if re.fullmatch(r"\d+,\d+", text) else str(error)
            ) from None

    def show(self, value: tuple[float, ...]) -> str:
        return ",".join(Number.show(self, each) for each in value)


@dataclass(frozen=True)
class Moment(Text):
    """A date, kept in its ISO form, or else a meter reading."""

    placeholder: ClassVar[str] = "DATE"
    example: ClassVar[str] = "2025-12-31"

    def parse(self, text: str) -> str:
        if not looks_like_date(text):
            try:
                return Number().show(Number().parse(text))
            except Unreadable:
                raise Unreadable(Moment.advice(text)) from None
        return formats.date(self.value(text), "ymd")

    @staticmethod
    def advice(text: str) -> str:
        message = _("Write the date {text} as year-month-day, as in 2025-12-31.")
        return message.format(text=quoted(text))

    @staticmethod
    def value(text: str) -> float:
        """In seconds if it is a date."""
        if not looks_like_date(text):
            return float(text)
        try:
            (seconds,) = read_cells([text], ColumnKind.DATE, Choices()).values
        except Ambiguity:  # typed, and so in the user's own order
            (seconds,) = read_cells(
                [text],
                ColumnKind.DATE,
                Choices(dates="mdy" if formats.conventions().date_order == "mdy" else "dmy"),
            ).values
        if math.isnan(seconds):
            raise Unreadable(Moment.advice(text))
        return float(seconds)


SEED = Number(least=0, most=1e15, whole=True)
