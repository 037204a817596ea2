"""Every action, once: its name, text and keys, when it is enabled, and what it does.

The start screen is drawn with these menus, so nothing here may load more than Qt.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QIcon, QKeySequence
from PySide6.QtWidgets import QStyle

from ccq_desktop.gui.shell.menus import Action, Submenu, Tool

if TYPE_CHECKING:
    from ccq_desktop.gui.shell.controller import Controller

_Key, _Icon, _Plain = QKeySequence.StandardKey, QIcon.ThemeIcon, QStyle.StandardPixmap
_A = Action["Controller"]
_in_table = partial(_A, in_table_menu=True)
_in_text_too = partial(_A, in_table_menu=True, in_text=True)


def _always(_: "Controller") -> bool:
    return True


def _open(c: "Controller") -> bool:
    return c.document.is_open


def _has_run(c: "Controller") -> bool:
    return _open(c) and c.session.work.shown is not None


def _idle(c: "Controller") -> bool:
    return _open(c) and not c.solving.task.busy


def _editing(c: "Controller") -> bool:
    return _open(c) and c.workspace.current_editor() is not None


def _editing_rows(c: "Controller") -> bool:
    return _editing(c) and c.workspace.editor.rows is not None


def _on_results(c: "Controller") -> bool:
    return _open(c) and c.workspace.on_results()


def _table_has(method: str) -> Callable[["Controller"], bool]:
    return lambda c: _editing(c) and hasattr(c.workspace.editor.grid.cells, method)


def _page(title: str) -> Callable[["Controller"], None]:
    return lambda c: c.workspace.go_to(title)


# fmt: off
_EXPORT = [
    _A("export_workbook", "Results &workbook (Excel)…", "Ctrl+E", _has_run,
       lambda c: c.exports.with_run(c.exports.workbook)),
    _A("export_csv", "Allocation as &CSV…", "", _has_run, lambda c: c.exports.with_run(c.exports.csv)),
    _A("export_mail", "&Mail-merge table, with explanations…", "", _has_run,
       lambda c: c.exports.with_run(c.exports.mail_merge)),
    _A("export_letters", "PDF &letters, a page a student…", "", _has_run,
       lambda c: c.exports.with_run(c.exports.letters)),
    _A("export_report", "PDF &report…", "", _has_run, lambda c: c.exports.with_run(c.exports.report)),
    _A("export_rosters", "PDF r&osters, a page a course…", "", _has_run,
       lambda c: c.exports.with_run(c.exports.rosters)),
    _A("print_rosters", "&Print the rosters…", _Key.Print, _has_run,
       lambda c: c.exports.with_run(c.exports.print_rosters)),
    None,
    _A("export_comparison", "Comparison of r&uns (Excel)…", "", _has_run,
       lambda c: c.exports.with_run(c.exports.comparison)),
    _A("export_data", "&Data as a standard workbook…", "", _open, lambda c: c.exports.data()),
    _A("export_model", "&Integer program (.lp, .mps)…", "", _open, lambda c: c.exports.model()),
]
MENUS: dict[str, Sequence["Action[Controller] | Submenu[Controller] | None"]] = {
    "&File": [
        _A("new", "&New empty project", _Key.New, _always, lambda c: c.files.new()),
        _A("open", "&Open…", _Key.Open, _always, lambda c: c.files.choose_to_open()),
        Submenu("recent", "Open &recent"),
        None,
        _A("import", "&Import spreadsheets…", "Ctrl+I", _always, lambda c: c.files.choose_to_import()),
        _A("import_clipboard", "Import from the clip&board…", "Ctrl+Shift+I", _always,
           lambda c: c.files.from_clipboard()),
        _A("example", "Try the e&xample", "", _always, lambda c: c.files.example()),
        _A("template", "Blank &template…", "", _always, lambda c: c.exports.template()),
        _A("generate", "&Generate a test cohort…", "", _always, lambda c: c.files.generate()),
        None,
        _A("save", "&Save", _Key.Save, _open, lambda c: c.document.save()),
        _A("save_as", "Save &as…", "Ctrl+Shift+S", _open, lambda c: c.document.save_as()),
        Submenu("export", "&Export", _EXPORT),
        None,
        _A("close", "&Close project", "Ctrl+W", _open, lambda c: c.close_project()),
        _A("quit", "&Quit", "Ctrl+Q", _always, lambda c: c.window.close()),
    ],
    "&Edit": [
        _A("undo", "&Undo", _Key.Undo, lambda c: c.session.undo.canUndo(), lambda c: c.session.undo.undo()),
        _A("redo", "&Redo", "Ctrl+Y;Ctrl+Shift+Z", lambda c: c.session.undo.canRedo(),
           lambda c: c.session.undo.redo()),
        None,
        _in_text_too("cut", "Cu&t", _Key.Cut, _open, lambda c: c.workspace.in_grid(lambda grid: grid.cut())),
        _in_text_too("copy", "&Copy", _Key.Copy, _open, lambda c: c.workspace.in_grid(lambda grid: grid.copy())),
        _in_text_too("paste", "&Paste", _Key.Paste, _open, lambda c: c.workspace.in_grid(lambda grid: grid.paste())),
        _in_table("fill_down", "Fill &down", "Ctrl+D", _editing, lambda c: c.workspace.editor.grid.fill_down()),
        None,
        _in_table("insert_rows", "&Insert rows", "Ctrl++;Ctrl+=", _editing,
                  lambda c: c.workspace.editor.insert_rows()),
        _in_table("delete_rows", "D&elete rows", "Ctrl+-", _editing, lambda c: c.workspace.editor.delete_rows()),
        _in_table("insert_column", "Insert a c&hoice column", "", _table_has("insert_column"),
                  lambda c: c.workspace.editor.on_columns("insert_column")),
        _in_table("delete_columns", "Delete colu&mns", "", _table_has("delete_columns"),
                  lambda c: c.workspace.editor.on_columns("delete_columns")),
        None,
        _in_table("sort_up", "Sort &A to Z", "", _editing_rows, lambda c: c.workspace.editor.sort(descending=False)),
        _in_table("sort_down", "Sort &Z to A", "", _editing_rows, lambda c: c.workspace.editor.sort(descending=True)),
        _in_table("filter", "Fi&lter rows", "Ctrl+Shift+L", lambda c: _editing_rows(c) or _on_results(c),
                  lambda c: c.workspace.begin_filter()),
        _in_table("find", "&Find and replace", "Ctrl+F;Ctrl+H", lambda c: _editing(c) or _on_results(c),
                  lambda c: c.workspace.begin_find()),
    ],
    "&View": [
        _A("students", "&Students", "Ctrl+1", _open, _page("Students")),
        _A("courses", "&Courses", "Ctrl+2", _open, _page("Courses")),
        _A("rankings", "Ran&kings", "Ctrl+3", _open, _page("Rankings")),
        _A("pins", "&Pins", "Ctrl+4", _open, _page("Pins")),
        _A("results", "&Results", "Ctrl+5", _open, _page("Results")),
        _A("supervisors", "S&upervisors", "Ctrl+6", lambda c: "Supervisors" in c.session.features,
           _page("Supervisors")),
        None,
        _A("next_tab", "Next &tab", "Ctrl+PgDown", _open, lambda c: c.workspace.turn(1)),
        _A("previous_tab", "Pre&vious tab", "Ctrl+PgUp", _open, lambda c: c.workspace.turn(-1)),
        _A("next_problem", "Next pro&blem", "F8", _open, lambda c: c.workspace.problems.go_to_next()),
        _A("next_pane", "&Next pane", "F6", _open, lambda c: c.workspace.next_pane()),
    ],
    "&Allocate": [
        _A("allocate", "&Allocate", "F5", _idle, lambda c: c.solving.allocate()),
        _A("stop", "&Stop", "Shift+F5", lambda c: _open(c) and c.solving.task.busy, lambda c: c.solving.task.stop()),
        _A("finish", "&Finish now", "", lambda c: c.solving.can_finish, lambda c: c.solving.finish()),
        _A("keep_looking", "&Keep looking", "Ctrl+F5", lambda c: _open(c) and c.solving.can_keep_looking,
           lambda c: c.solving.keep_looking()),
        None,
        _A("run_all", "Run all &methods", "", _idle, lambda c: c.solving.run_all()),
        _A("trade_off", "&What would more money buy?", "", _idle, lambda c: c.solving.trade_off()),
        _A("check_elsewhere", "C&heck an allocation made elsewhere…", "", _open, lambda c: c.files.check_elsewhere()),
        None,
        _A("rules", "&Rules…", "Ctrl+R", _open, lambda c: c.workspace.edit_rules()),
        _A("set_limits", "Set &limits from capacities…", "", _open, lambda c: c.workspace.courses.set_limits()),
        _A("suggest_costs", "Suggest &costs from demand…", "", _open, lambda c: c.workspace.courses.suggest_costs()),
    ],
    "&Help": [
        _A("manual", "&Manual", "F1", _always, lambda c: c.manual.bring_up()),
        _A("about", "&About", "", _always, lambda c: c.about()),
    ],
}
TOOLBAR = [
    Tool("import", "Import", _Icon.DocumentOpen, _Plain.SP_DialogOpenButton),
    Tool("save", "Save", _Icon.DocumentSave, _Plain.SP_DialogSaveButton),
    None,
    Tool("undo", "Undo", _Icon.EditUndo, _Plain.SP_ArrowBack),
    Tool("redo", "Redo", _Icon.EditRedo, _Plain.SP_ArrowForward),
    None,
    Tool("rules", "Rules", _Icon.DocumentProperties, _Plain.SP_FileDialogDetailedView),
    Tool("export", "E&xport", _Icon.DocumentSend, _Plain.SP_FileIcon),
]
UNLISTED = [  # the start screen's buttons
    _A("recover", "&Recover", "", _always, lambda c: c.files.recover()),
    _A("discard", "&Discard", "", _always, lambda c: c.files.discard()),
]
# fmt: on
