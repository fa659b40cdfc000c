"""What is in each menu and on the toolbar."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import TYPE_CHECKING, Any

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QWidget

from fiabdesk import analyses, operations
from fiabdesk.commands.declaration import Command
from fiabdesk.gui import reporting, studies
from fiabdesk.gui.actions import Entry, Item, Menu, OneOf
from fiabdesk.gui.dialogs.command import ask
from fiabdesk.gui.preferences import Preferences
from fiabdesk.gui.theme import THEMES
from fiabdesk.gui.workbench import Workbench
from fiabdesk.language import LANGUAGES, N_, _
from fiabdesk.operations import rows
from fiabdesk.project.catalogue import COMMANDS
from fiabdesk.project.examples import FAMILIES
from fiabdesk.project.model import Study
from fiabdesk.project.reports import PAGE_LABELS

if TYPE_CHECKING:
    from fiabdesk.gui.window import Window

Keys = QKeySequence.StandardKey

# Actions by id, and None for a separator.
TOOLBAR = (
    "open",
    "save",
    None,
    "undo",
    "redo",
    None,
    "history",
    "identify",
    "fit",
    "paper",
    "new-diagram",
    None,
    "report",
)
ON_CELLS = (
    *("cut", "copy", "paste", "clear", "fill", "fill-series", None),
    *("insert-rows", "delete-rows", "insert-columns", "delete-columns", None),
    *("exclude", "type", "unit"),
)
ON_DIAGRAM = (
    *("edit-block", "add-series", "add-parallel", "add-vote", "link", None),
    *("cut", "copy", "paste", "clear", None, "tidy", "copy-diagram", "save-diagram"),
)
ON_SHEET = ("new-sheet", "rename-sheet", "duplicate-sheet", "delete-sheet", None, "export")
ON_RESULT = ("edit-result", "rename-result", "duplicate-result", "delete-result")

# The commands that have a key, and their name on the toolbar.
PROMINENT = {
    "identify": ("Ctrl+I", N_("Identify")),
    "fit": ("Ctrl+T", N_("Fit")),
    "paper": ("Ctrl+G", N_("Paper")),
    "history": ("Ctrl+M", N_("Log")),
}


def menu_bar(window: "Window") -> dict[str, Callable[[], list[Entry]]]:
    """Each menu's title, and what makes its entries."""
    return {
        _("&File"): lambda: _file(window),
        _("&Edit"): lambda: _edit(window),
        _("&Data"): lambda: _commands(window, operations.DATA) + _sheet(window),
        _("&Calc"): lambda: _commands(window, operations.CALC),
        _("E&xplore"): lambda: _commands(window, analyses.DESCRIPTIVE),
        _("&Reliability"): lambda: _commands(window, analyses.RELIABILITY),
        _("&Maintenance"): lambda: _maintenance(window),
        _("Dia&gram"): lambda: _diagram(window),
        _("C&lassroom"): lambda: _classroom(window),
        _("Res&ult"): lambda: _result(window),
        _("&View"): lambda: _view(window),
        _("&Help"): lambda: _help(window),
    }


def _commands(
    window: "Window",
    groups: Iterable[Iterable[str]],
    sequels: Mapping[str, Callable[[], None]] | None = None,
) -> list[Entry]:
    """A sequel runs once its command's dialog is accepted."""

    def run(command: Command[Any]) -> None:
        dialog = ask(command, window.workbench, window, **window.sheets.selection_for(command))
        if sequels and command.name in sequels:
            dialog.accepted.connect(sequels[command.name])

    entries: list[Entry] = []
    for group in groups:
        for command in map(COMMANDS.__getitem__, group):
            keys, short = PROMINENT.get(command.name, ("", ""))
            icon = command.name if short else ""
            entries.append(
                Item(
                    command.name,
                    _(command.title) + "…",
                    partial(run, command),
                    keys,
                    icon,
                    short=_(short),
                    tip=_(command.summary),
                )
            )
        entries.append(None)
    return entries


def _file(window: "Window") -> list[Entry]:
    filing, bench = window.filing, window.workbench
    examples = [
        Menu(
            _(family),
            [
                Item(
                    f"example-{name}",
                    _(each.title),
                    partial(window.workbench.show_example, name),
                    tip=_(each.lesson),
                )
                for name, each in members.items()
            ],
        )
        for family, members in FAMILIES.items()
    ]
    return [
        Item("new", _("&New Project"), filing.new, Keys.New, "new"),
        Item("new-sheet", _("New &Worksheet"), window.sheets.add_sheet, "Ctrl+Shift+N", "sheet"),
        Item("open", _("&Open…"), filing.choose, Keys.Open, "open"),
        filing.recent_menu(),
        Menu(_("&Examples"), examples),
        None,
        Item("save", _("&Save Project"), filing.save, Keys.Save, "save"),
        Item("save-as", _("Save Project &As…"), filing.save_as, "Ctrl+Shift+S"),
        Item("export", _("E&xport Worksheet or Diagram…"), filing.export),
        None,
        Item(
            "report",
            _("Re&port…"),
            partial(reporting.ask_report, bench, window),
            "Ctrl+Shift+E",
            "report",
            lambda: bench.selected,
            _("Report"),
        ),
        Item(
            "print",
            _("Pr&int the Result…"),
            lambda: reporting.print_results(
                bench, [bench.selected.number] if bench.selected else [], window
            ),
            Keys.Print,
            "print",
            lambda: bench.selected,
        ),
        Item(
            "print-all",
            _("Print A&ll Results…"),
            partial(reporting.print_results, bench, (), window),
            enabled=lambda: bench.selected,
        ),
        Menu(
            _("Page Si&ze"),
            [
                OneOf(
                    "page",
                    {name: _(label) for name, label in PAGE_LABELS.items()},
                    reporting.page_size(),
                    partial(Preferences.store, "page"),
                )
            ],
        ),
        None,
        Item("save-script", _("Save &History as a Script…"), filing.save_script),
        Item("run-script", _("Run a Scrip&t…"), filing.choose_script, icon="play"),
        None,
        Item("quit", _("&Quit"), window.close, "Ctrl+Q"),
    ]


def _edit(window: "Window") -> list[Entry]:
    bench, controller, pane = window.workbench, window.workbench.controller, window.sheets
    centre, on_cells = window.centre, partial(Item, enabled=lambda: not bench.diagram)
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
        Item("cut", _("Cu&t"), lambda: centre.editor.cut(), Keys.Cut),
        Item("copy", _("&Copy"), window.copy, Keys.Copy, "copy"),
        Item("paste", _("&Paste"), lambda: centre.editor.paste(), Keys.Paste, "paste"),
        Item("clear", _("C&lear"), lambda: centre.editor.clear()),
        on_cells("fill", _("Fill &Down"), partial(pane.fill, series=False), "Ctrl+D"),
        on_cells(
            "fill-series", _("Fill a &Series"), partial(pane.fill, series=True), "Ctrl+Shift+D"
        ),
        on_cells("find", _("&Find and Replace…"), pane.search, "Ctrl+F; Ctrl+H"),
        None,
        on_cells("insert-rows", _("Insert Rows"), partial(pane.on_rows, rows.INSERT)),
        on_cells("delete-rows", _("Delete Rows"), partial(pane.on_rows, rows.DELETE)),
        on_cells("insert-columns", _("Insert Columns"), pane.insert_columns),
        on_cells("delete-columns", _("Delete Columns"), pane.delete_columns),
        None,
        on_cells(
            "exclude",
            _("&Exclude or Include Rows"),
            pane.toggle_exclusion,
            "Ctrl+E",
            tip=_(rows.EXCLUDE.summary),
        ),
        Item(
            "include-all",
            _("Include &All Rows"),
            partial(bench.perform, rows.INCLUDE()),
            enabled=lambda: len(bench.sheet.excluded),
        ),
    ]


def _sheet(window: "Window") -> list[Entry]:
    """These act on the worksheet or the diagram, whichever is on view."""
    bench = window.workbench

    def command(verb: str) -> Command[Any]:
        return COMMANDS[f"{verb}-{'diagram' if bench.diagram else 'sheet'}"]

    return [
        Item(
            "rename-sheet",
            _("Rename Tab…"),
            lambda: ask(command("rename"), bench, window, name=bench.page.name),
        ),
        Item("duplicate-sheet", _("Duplicate Tab"), lambda: bench.perform(command("duplicate")())),
        Item(
            "delete-sheet",
            _("Delete Tab"),
            lambda: bench.perform(command("delete")()),
            enabled=lambda: bench.diagram or bench.project.sheets[1:],
        ),
    ]


def _maintenance(window: "Window") -> list[Entry]:
    bank = [
        Item("show-bank", _("&Search"), partial(window.docks.focus, "bank")),
        *_commands(window, [["bank"]]),
        Item("bank-add", _("&Add a Fit or a Rate…"), window.bank.add),
        Item("bank-import", _("&Import…"), window.bank.take_in),
        Item("bank-export", _("&Export…"), window.bank.export),
    ]
    return [*_commands(window, analyses.MAINTENANCE), Menu(_("Data &Bank"), bank)]


def _diagram(window: "Window") -> list[Entry]:
    bench = window.workbench
    item = partial(Item, enabled=lambda: bench.diagram)

    def begin() -> None:
        bench.perform(COMMANDS["new-diagram"]())
        window.centre.setFocus()

    def does(verb: str) -> Callable[[], object]:
        return lambda: getattr(window.centre.diagrams.editing, verb)()

    return [
        Item(
            "new-diagram", _("&New Diagram"), begin, "Ctrl+Shift+B", "diagram", short=_("Diagram")
        ),
        None,
        item(
            "add-series",
            _("Add in &Series…"),
            does("add_in_series"),
            "Ctrl+J",
            "series",
            short=_("In Series"),
        ),
        item(
            "add-parallel",
            _("Add in &Parallel…"),
            does("add_in_parallel"),
            "Ctrl+Shift+J",
            "parallel",
            short=_("In Parallel"),
        ),
        item(
            "add-block",
            _("Add a Loose &Block…"),
            does("add"),
            "Ctrl+B",
            "block",
            short=_("Block"),
            tip=_("Click, or drag it onto the diagram."),
        ),
        item(
            "add-vote",
            _("Add a &Vote (k out of n)…"),
            does("add_vote"),
            tip=_("It comes after the selected blocks."),
        ),
        item("edit-block", _("&Edit Block…"), does("edit")),
        item(
            "link",
            _("&Link or Unlink the Selection"),
            does("link"),
            "Ctrl+K",
            "link",
            short=_("Link"),
        ),
        item("tidy", _("&Tidy Up"), does("tidy"), "Ctrl+Shift+T", "tidy"),
        None,
        item(
            "system",
            _("System &Reliability…"),
            lambda: ask(COMMANDS["system"], bench, window),
            "Ctrl+Shift+R",
            "result",
            short=_("Analyse"),
        ),
        None,
        item(
            "copy-diagram",
            _("&Copy as a Picture"),
            lambda: reporting.copy_figure(bench, window.centre.diagrams.figure()),
        ),
        item(
            "save-diagram",
            _("Save &as a Picture…"),
            lambda: reporting.save_figure(bench, window.centre.diagrams.figure(), window),
        ),
    ]


def _classroom(window: "Window") -> list[Entry]:
    bench = window.workbench

    def draw() -> None:
        from fiabdesk.gui.board.window import Board

        if (study := bench.selected) is not None:
            Board(bench, study.number, window).open()

    def on_paper() -> bool:
        return bool(
            bench.selected
            and bench.selected.call.command.name == "paper"
            and bench.result(bench.selected)
        )

    paper, *others = _commands(window, analyses.CLASSROOM, {"paper": draw})
    board = Item("board", _("&Draw on the Paper…"), draw, "Ctrl+Shift+G", enabled=on_paper)
    return [paper, board, *others[:-1], *_commands(window, [["exercise"]])]


def _result(window: "Window") -> list[Entry]:
    bench, graphs = window.workbench, window.graphs

    def item(
        id_: str, text: str, act: Callable[[Study, Workbench, QWidget], None], keys: str = ""
    ) -> Item:
        def run() -> None:
            if bench.selected is not None:
                act(bench.selected, bench, window)

        return Item(
            id_,
            text,
            run,
            keys,
            enabled=lambda: bench.selected,
        )

    return [
        item("edit-result", _("&Edit…"), studies.edit, "Ctrl+R"),
        item("rename-result", _("Re&name…"), studies.rename),
        item("duplicate-result", _("Du&plicate"), studies.duplicate),
        item("delete-result", _("&Delete"), studies.delete),
        None,
        Item(
            "copy-graph",
            _("Copy &Graph"),
            graphs.copy,
            "Ctrl+Shift+C",
            "copy",
            lambda: graphs.figure,
        ),
        Item(
            "edit-graph",
            _("Edit &Titles and Ranges…"),
            graphs.edit,
            "",
            "edit",
            lambda: graphs.figure,
        ),
        Item("save-graph", _("&Save Graph As…"), graphs.save, "", "picture", lambda: graphs.figure),
    ]


def _view(window: "Window") -> list[Entry]:
    preferences, docks = Preferences.load(), window.docks
    languages = {"system": _("System Default"), **LANGUAGES}
    themes = {name: _(label) for name, label in THEMES.items()}
    return [
        *(dock.toggleViewAction() for dock in docks.values()),
        Item("reset-layout", _("&Reset Layout"), docks.reset),
        None,
        Item("next-pane", _("&Next Pane"), docks.focus_next, "F6"),
        Item("prompt", _("Command &Prompt"), partial(docks.focus, "session"), "Ctrl+L"),
        Item("next-sheet", _("Next Worksheet"), partial(window.centre.step, 1), "Ctrl+PgDown"),
        Item(
            "previous-sheet",
            _("Previous Worksheet"),
            partial(window.centre.step, -1),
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
    def manual() -> None:
        from fiabdesk.gui.manual import Manual

        shown = window.findChild(Manual) or Manual(window)
        shown.show()
        shown.activateWindow()

    return [
        Item("manual", _("&Manual"), manual, "F1"),
        Item("commands", _("&Commands"), partial(window.session.submit, "help")),
        Item("about", _("&About FiabDesk"), window.about),
    ]
