"""What it takes to declare an action, and the menus that are built from the declarations in `actions`."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu

from ccq_desktop.gui.common.widgets import IN_TABLE_MENU

_On = TypeVar("_On")


@dataclass(frozen=True)
class Action(Generic[_On]):
    name: str
    text: str
    keys: str | QKeySequence.StandardKey  # ";" parts several
    enabled: Callable[[_On], object]
    run: Callable[[_On], object]
    in_table_menu: bool = False  # also offered by a right click in an editor
    in_text: bool = False  # a text box that has the keyboard does this itself, by its method of that name


@dataclass(frozen=True)
class Submenu(Generic[_On]):
    name: str
    text: str
    items: Sequence[Action[_On] | None] = ()


class Menus(Generic[_On]):
    """Each by name: the `declared` actions, Qt's `commands` for them, and the `submenus`. None divides."""

    def __init__(
        self,
        window: QMainWindow,
        menus: Mapping[str, Sequence[Action[_On] | Submenu[_On] | None]],
        unlisted: Sequence[Action[_On]],
        perform: Callable[[str], None],
    ) -> None:
        self._perform = perform
        self.declared = {action.name: action for action in unlisted}
        self.commands: dict[str, QAction] = {}
        self.submenus: dict[str, QMenu] = {}
        for title, items in menus.items():
            self._fill(window.menuBar().addMenu(title), items)

    def enable_for(self, target: _On) -> None:
        for name, command in self.commands.items():
            command.setEnabled(bool(self.declared[name].enabled(target)))

    def _fill(self, menu: QMenu, items: Sequence[Action[_On] | Submenu[_On] | None]) -> None:
        for item in items:
            if item is None:
                menu.addSeparator()
            elif isinstance(item, Submenu):
                self.submenus[item.name] = menu.addMenu(item.text)
                self._fill(self.submenus[item.name], item.items)
            else:
                self._add(menu, item)

    def _add(self, menu: QMenu, action: Action[_On]) -> None:
        self.declared[action.name] = action
        command = self.commands[action.name] = menu.addAction(action.text)
        command.triggered.connect(lambda: self._perform(action.name))
        command.setProperty(IN_TABLE_MENU, action.in_table_menu)
        keys = action.keys
        command.setShortcuts(
            [QKeySequence(k) for k in keys.split(";") if k] if isinstance(keys, str) else keys
        )
