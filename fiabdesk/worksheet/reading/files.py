"""Opening a data file of any kind. Its content, more than its extension, says which."""

import io
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

from fiabdesk.language import _, quoted
from fiabdesk.refusal import Refusal, reading
from fiabdesk.worksheet.reading import archives, minitab
from fiabdesk.worksheet.reading.choices import Choices, Reading
from fiabdesk.worksheet.reading.decoding import decode
from fiabdesk.worksheet.reading.tables import read_text

_COMPOUND_SIGNATURE = b"\xd0\xcf\x11\xe0"  # xls, and workbooks with a password


def read_file(path: Path, choices: Choices) -> Iterator[Reading]:
    """The sheets of the file that hold data, each read when it is asked for; at least one."""
    sheets = _sheets(path, choices)
    if choices.sheet is not None:
        wanted = [name for name in sheets if name.casefold() == choices.sheet.casefold()]
        if not wanted:
            message = _("There is no sheet {name}. Choose among: {sheets}.")
            raise Refusal(
                message.format(name=quoted(choices.sheet), sheets=", ".join(sheets)), "sheet"
            )
        sheets = {wanted[0]: sheets[wanted[0]]}
    empty = True
    for read in sheets.values():
        if (found := read()).sheet.used:
            empty = False
            yield found
    if empty:
        raise Refusal(_("{file} holds no data. Choose another file.").format(file=path.name))


def _sheets(path: Path, choices: Choices) -> dict[str, Callable[[], Reading]]:
    with reading(path):
        archives.check_bytes(path.stat().st_size)
        content = path.read_bytes()
    if content.startswith(minitab.PORTABLE_SIGNATURE):
        with archives.guarding(path.name):
            portable = minitab.read_portable(content, path.stem)
        return {path.stem: lambda: portable}
    if not content.startswith(archives.SIGNATURE) and path.suffix.lower() in (".mtw", ".mpj"):
        raise Refusal(
            _(
                "{file} is in an old binary format of Minitab, which is not documented. In "
                "Minitab, choose File > Save Worksheet As, and save it as .mwx, .xlsx or .csv."
            ).format(file=path.name)
        )
    if not content.startswith((archives.SIGNATURE, _COMPOUND_SIGNATURE)):
        return {path.stem: lambda: _read_text(content, path.stem, choices)}

    from fiabdesk.worksheet.reading import workbooks  # calamine is loaded only for these

    if content.startswith(archives.SIGNATURE):
        with archives.guarding(path.name):
            archive = zipfile.ZipFile(io.BytesIO(content))
            archives.check_unpacked_size(archive)
            if index := minitab.index_of(archive):
                return minitab.minitab_sheets(archive, index, path.name)
            workbooks.check_extent(archive)
    return workbooks.workbook_sheets(content, path.name, choices)


def _read_text(content: bytes, name: str, choices: Choices) -> Reading:
    text, encoding = decode(content, choices.encoding)
    found = read_text(text, name, choices)
    found.understood = replace(found.understood, encoding=encoding)
    return found
