"""A result in the HTML that both browsers and Qt's rich text understand.

Every piece of text is escaped here, so a column named <b> stays a name.
"""

from html import escape

from fiabdesk.notes import Note
from fiabdesk.results.result import Result
from fiabdesk.results.table import Table

_FIGURE_SPACES = "\u2007\u2008"


def result_html(result: Result) -> str:
    return summary_html(result) + "".join(map(section_html, result.shown_tables))


def summary_html(result: Result, after_verdict: str = "") -> str:
    """The title and the sentences."""
    parts = [f"<h2>{escape(result.title)}</h2>"]
    parts += [note_html(note, "verdict") for note in (*result.verdict, *result.warnings)]
    parts.append(after_verdict)
    if result.method:
        parts.append(f'<p class="method">{escape(result.method)}</p>')
    return "".join(parts)


def note_html(note: Note, style: str = "method") -> str:
    if note.level == "warning":
        return f'<p class="warning">⚠ {escape(note.text)}</p>'
    if "\n" in note.text:
        return f"<pre>{escape(note.text)}</pre>"
    return f'<p class="{style}">{escape(note.text)}</p>'


def section_html(table: Table, beside_title: str = "") -> str:
    footnote = f'<p class="caption">{escape(table.footnote)}</p>' if table.footnote else ""
    return f"<h3>{escape(table.title)}{beside_title}</h3>{table_html(table)}{footnote}"


def table_html(table: Table, padding: str = _FIGURE_SPACES) -> str:
    aligns = ["right" if each.numeric else "left" for each in table.labelled]

    def row(tag: str, cells: tuple[str, ...]) -> str:
        inner = (
            f'<{tag} class="{align}" align="{align}">{escape(cell)}</{tag}>'
            for align, cell in zip(aligns, cells, strict=True)
        )
        return f"<tr>{''.join(inner)}</tr>"

    head = row("th", tuple(each.label for each in table.labelled))
    body = "".join(row("td", cells) for cells in table.texts(padding))
    return f'<table cellspacing="0"><thead>{head}</thead><tbody>{body}</tbody></table>'
