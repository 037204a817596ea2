"""What it takes to declare an action, and the menus that are built from the declarations in `actions`."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, NamedTuple, TypeVar

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QIcon, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QStyle, QToolBar, QToolButton

from ccq_desktop.gui.common.widgets import IN_TABLE_MENU, configured, tip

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


class Tool(NamedTuple):
    """A button of the toolbar, for the action or the submenu of that name."""

    name: str
    text: str
    icon: QIcon.ThemeIcon
    fallback: QStyle.StandardPixmap  # where the system has no such icon


class Menus(Generic[_On]):
    """Each by name: the `declared` actions, Qt's `commands` for them, and the `submenus`. None divides."""

    def __init__(
        self,
        window: QMainWindow,
        menus: Mapping[str, Sequence[Action[_On] | Submenu[_On] | None]],
        tools: Sequence[Tool | None],
        unlisted: Sequence[Action[_On]],
        perform: Callable[[str], None],
    ) -> None:
        self._window, self._tools, self._perform = window, tools, perform
        self.declared = {action.name: action for action in unlisted}
        self.commands: dict[str, QAction] = {}
        self.submenus: dict[str, QMenu] = {}
        for title, items in menus.items():
            self._fill(window.menuBar().addMenu(title), items)

    @cached_property
    def toolbar(self) -> QToolBar:
        """Made when first shown, so that the start screen does not wait for its icons."""
        bar = configured(
            self._window.addToolBar("Toolbar"),
            movable=False,
            iconSize=QSize(16, 16),
            toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon,
        )
        bar.toggleViewAction().setVisible(False)
        for tool in self._tools:
            if tool is None:
                bar.addSeparator()
                continue
            command = self.commands.get(tool.name) or self.submenus[tool.name].menuAction()
            command.setIcon(QIcon.fromTheme(tool.icon, bar.style().standardIcon(tool.fallback)))
            command.setIconVisibleInMenu(False)
            command.setIconText(tool.text)
            bar.addAction(command)
            if isinstance(shown := bar.widgetForAction(command), QToolButton):
                shown.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        return bar

    def enable_for(self, target: _On) -> None:
        for name, command in self.commands.items():
            command.setEnabled(bool(self.declared[name].enabled(target)))

    def set_text(self, name: str, text: str) -> None:
        """Also the tip of its button, which names its keys."""
        command = self.commands[name]
        command.setText(text)
        keys = command.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        words = re.sub("&(.)", r"\1", text).strip("… ")
        command.setToolTip(tip(f"{words} ({keys})" if keys else words))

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
        self.set_text(action.name, action.text)
