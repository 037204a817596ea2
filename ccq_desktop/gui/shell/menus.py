"""The menus. Each action has a name, by which `Controller` carries it out."""

from collections.abc import Callable

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu

_Key = QKeySequence.StandardKey
_Item = (
    tuple[str, str] | tuple[str, str, str | _Key] | None
)  # a name, its text and its shortcut; None divides

EXPORTS: list[_Item] = [
    ("export_workbook", "Results &workbook (Excel)…", "Ctrl+E"),
    ("export_csv", "Allocation as &CSV…"),
    ("export_mail", "&Mail-merge table, with explanations…"),
    ("export_report", "PDF &report…"),
    ("export_rosters", "PDF r&osters, a page a course…"),
    ("print_rosters", "&Print the rosters…", _Key.Print),
    None,
    ("export_comparison", "Comparison of r&uns (Excel)…"),
    ("export_data", "&Data as a standard workbook…"),
    ("export_model", "&Integer program (.lp, .mps)…"),
]
_MENUS: dict[str, list[_Item]] = {
    "&File": [
        ("new", "&New empty project", _Key.New),
        ("open", "&Open…", _Key.Open),
        ("recent", "Open &recent"),
        None,
        ("import", "&Import spreadsheets…", "Ctrl+I"),
        ("import_clipboard", "Import from the clip&board…", "Ctrl+Shift+I"),
        ("example", "Try the e&xample"),
        ("template", "Blank &template…"),
        ("generate", "&Generate a test cohort…"),
        None,
        ("save", "&Save", _Key.Save),
        ("save_as", "Save &as…", "Ctrl+Shift+S"),
        ("export", "&Export"),
        None,
        ("close", "&Close project", "Ctrl+W"),
        ("quit", "&Quit", "Ctrl+Q"),
    ],
    "&Edit": [
        ("undo", "&Undo", _Key.Undo),
        ("redo", "&Redo", "Ctrl+Y;Ctrl+Shift+Z"),
        None,
        ("cut", "Cu&t", _Key.Cut),
        ("copy", "&Copy", _Key.Copy),
        ("paste", "&Paste", _Key.Paste),
        ("fill_down", "Fill &down", "Ctrl+D"),
        None,
        ("insert_rows", "&Insert rows", "Ctrl++;Ctrl+="),
        ("delete_rows", "D&elete rows", "Ctrl+-"),
        ("insert_column", "Insert a c&hoice column"),
        ("delete_columns", "Delete colu&mns"),
        None,
        ("sort_up", "Sort &A to Z"),
        ("sort_down", "Sort &Z to A"),
        ("filter", "Fi&lter rows", "Ctrl+Shift+L"),
        ("find", "&Find and replace", "Ctrl+F;Ctrl+H"),
    ],
    "&View": [
        ("students", "&Students", "Ctrl+1"),
        ("courses", "&Courses", "Ctrl+2"),
        ("rankings", "Ran&kings", "Ctrl+3"),
        ("pins", "&Pins", "Ctrl+4"),
        ("results", "&Results", "Ctrl+5"),
        None,
        ("next_tab", "Next &tab", "Ctrl+PgDown"),
        ("previous_tab", "Pre&vious tab", "Ctrl+PgUp"),
        ("next_problem", "Next pro&blem", "F8"),
        ("next_pane", "&Next pane", "F6"),
    ],
    "&Allocate": [
        ("allocate", "&Allocate", "F5"),
        ("stop", "&Stop", "Shift+F5"),
        None,
        ("run_all", "Run all &methods"),
        ("trade_off", "&What would more money buy?"),
        ("check_elsewhere", "C&heck an allocation made elsewhere…"),
        None,
        ("rules", "Ranking &rules…"),
        ("suggest_costs", "Suggest &costs from demand…"),
    ],
    "&Help": [("manual", "&Manual", "F1"), ("about", "&About")],
}


def build_menus(
    window: QMainWindow, perform: Callable[[str], None]
) -> tuple[dict[str, QAction], dict[str, QMenu]]:
    """The actions by name, and the submenus."""
    actions: dict[str, QAction] = {}
    submenus: dict[str, QMenu] = {}

    def fill(menu: QMenu, items: list[_Item]) -> None:
        for item in items:
            if item is None:
                menu.addSeparator()
            elif item[0] in ("recent", "export"):
                submenus[item[0]] = menu.addMenu(item[1])
            else:
                action = actions[item[0]] = menu.addAction(item[1])
                action.triggered.connect(lambda _=False, name=item[0]: perform(name))
                for keys in item[2:]:
                    action.setShortcuts(
                        keys if isinstance(keys, _Key) else [QKeySequence(k) for k in keys.split(";")]
                    )

    for title, items in _MENUS.items():
        fill(window.menuBar().addMenu(title), items)
    fill(submenus["export"], EXPORTS)
    return actions, submenus
