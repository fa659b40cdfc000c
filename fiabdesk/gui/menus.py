"""What is in each menu and on the toolbar."""

from collections.abc import Iterable
from functools import partial
from typing import TYPE_CHECKING, Any

from PySide6.QtGui import QKeySequence

from fiabdesk import analyses
from fiabdesk.commands.declaration import Command
from fiabdesk.gui.actions import Entry, Item, Menu, OneOf
from fiabdesk.gui.dialogs.command import ask
from fiabdesk.gui.preferences import Preferences
from fiabdesk.gui.theme import THEMES
from fiabdesk.language import LANGUAGES, N_, _
from fiabdesk.project.examples import EXAMPLES

if TYPE_CHECKING:
    from fiabdesk.gui.window import Window

Keys = QKeySequence.StandardKey

TOOLBAR = ("open", None, "undo", "redo", None, "identify", "fit")

# The commands that have a key or a place on the toolbar.
PROMINENT = {"identify": ("Ctrl+I", N_("Identify")), "fit": ("Ctrl+T", N_("Fit"))}


def menu_bar(window: "Window") -> list[Menu]:
    return [
        Menu(_("&File"), _file(window)),
        Menu(_("&Edit"), _edit(window)),
        Menu(_("&Reliability"), _commands(window, analyses.RELIABILITY)),
        Menu(_("&View"), _view(window)),
        Menu(_("&Help"), _help(window)),
    ]


def _commands(window: "Window", groups: Iterable[Iterable[Command[Any]]]) -> list[Entry]:
    entries: list[Entry] = []
    for group in groups:
        for command in group:
            keys, short = PROMINENT.get(command.name, ("", ""))
            run = partial(ask, command, window.workbench, window)
            icon = command.name if short else ""
            entries.append(
                Item(
                    command.name,
                    _(command.title) + "…",
                    run,
                    keys,
                    icon,
                    short=_(short),
                    tip=_(command.summary),
                )
            )
        entries.append(None)
    return entries


def _file(window: "Window") -> list[Entry]:
    examples = [
        Item(
            f"example-{name}",
            _(each.title),
            partial(window.workbench.show_example, name),
            tip=_(each.lesson),
        )
        for name, each in EXAMPLES.items()
    ]
    return [
        Item("new-sheet", _("New &Worksheet"), window.sheets.add_sheet, "Ctrl+Shift+N", "sheet"),
        Item("open", _("&Open…"), window.choose_file, Keys.Open, "open"),
        Menu(_("&Examples"), examples),
        None,
        Item(
            "save-graph",
            _("Save &Graph As…"),
            window.graphs.save,
            enabled=lambda: window.graphs.figure,
        ),
        None,
        Item("quit", _("&Quit"), window.close, "Ctrl+Q"),
    ]


def _edit(window: "Window") -> list[Entry]:
    controller, sheets = window.workbench.controller, window.sheets
    return [
        Item("undo", _("&Undo"), controller.undo, Keys.Undo, "undo", lambda: controller.undo_title),
        Item(
            "redo",
            _("&Redo"),
            controller.redo,
            "Ctrl+Y; Ctrl+Shift+Z",
            "redo",
            lambda: controller.redo_title,
        ),
        None,
        Item("cut", _("Cu&t"), sheets.cut, Keys.Cut),
        Item("copy", _("&Copy"), window.copy, Keys.Copy, "copy"),
        Item("paste", _("&Paste"), sheets.paste, Keys.Paste, "paste"),
        Item("clear", _("C&lear Cells"), sheets.clear),
        Item(
            "copy-graph",
            _("Copy &Graph"),
            window.graphs.copy,
            "Ctrl+Shift+C",
            enabled=lambda: window.graphs.figure,
        ),
    ]


def _view(window: "Window") -> list[Entry]:
    preferences = Preferences.load()
    languages = {"system": _("As the System"), **LANGUAGES}
    themes = {name: _(label) for name, label in THEMES.items()}
    return [
        *(dock.toggleViewAction() for dock in window.docks.values()),
        Item("reset-layout", _("&Reset Layout"), window.reset_layout),
        None,
        Item("next-pane", _("&Next Pane"), window.focus_next_pane, "F6"),
        Item("prompt", _("Command &Prompt"), partial(window.focus_pane, "session"), "Ctrl+L"),
        Item(
            "next-sheet", _("Next Worksheet"), partial(window.sheets.step_sheet, 1), "Ctrl+PgDown"
        ),
        Item(
            "previous-sheet",
            _("Previous Worksheet"),
            partial(window.sheets.step_sheet, -1),
            "Ctrl+PgUp",
        ),
        None,
        Menu(
            _("&Language"),
            [
                OneOf(
                    "language",
                    languages,
                    preferences.language,
                    partial(window.preferred.emit, "language"),
                )
            ],
        ),
        Menu(
            _("&Theme"),
            [OneOf("theme", themes, preferences.theme, partial(window.preferred.emit, "theme"))],
        ),
    ]


def _help(window: "Window") -> list[Entry]:
    return [
        Item("commands", _("&Commands"), partial(window.session.submit, "help")),
        Item("about", _("&About FiabDesk"), window.about),
    ]
