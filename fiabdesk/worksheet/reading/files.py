"""Opening a data file of any kind. Its content, not its extension, says which."""

from dataclasses import replace
from pathlib import Path

from fiabdesk.language import _
from fiabdesk.refusal import Refusal, reading
from fiabdesk.worksheet.reading.choices import Choices, Reading
from fiabdesk.worksheet.reading.decoding import decode
from fiabdesk.worksheet.reading.tables import read_text

MOST_BYTES = 2 << 30


def read_file(path: Path, choices: Choices) -> list[Reading]:
    """The sheets of the file that hold data; at least one."""
    with reading(path):
        if path.stat().st_size > MOST_BYTES:
            raise Refusal(
                _("{file} is larger than 2 GB. Split it into smaller files.").format(file=path)
            )
        content = path.read_bytes()
    text, encoding = decode(content, choices.encoding)
    found = read_text(text, path.stem, choices)
    found.understood = replace(found.understood, encoding=encoding)
    if not found.sheet.used:
        raise Refusal(_("{file} holds no data. Choose another file.").format(file=path))
    return [found]
