"""Questions, messages and file choosers."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFileDialog, QMessageBox, QWidget

from ccq_desktop.files.paths import exists
from ccq_desktop.gui.common import preferences
from ccq_desktop.model.problems import Problem
from ccq_desktop.version import NAME

CANCEL = "Cancel"

_Dialog = TypeVar("_Dialog", bound=QDialog)
_MOST_SHOWN = 6
_ALONE, _AMONG_OTHERS = 1500, 600  # letters of a problem that are shown


@contextmanager
def using(dialog: _Dialog) -> Iterator[_Dialog]:
    try:
        yield dialog
    finally:
        dialog.deleteLater()


def ask(parent: QWidget, text: str, *answers: str, details: str = "", warning: bool = True) -> str:
    """The answer that was chosen. The first is the default, and the last is what Escape means."""
    icon = QMessageBox.Icon.Warning if warning else QMessageBox.Icon.Information
    with using(QMessageBox(icon, NAME, "", parent=parent)) as box:
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setText(text)
        box.setDetailedText(details)
        roles = [QMessageBox.ButtonRole.AcceptRole] * (len(answers) - 1) + [QMessageBox.ButtonRole.RejectRole]
        buttons = [box.addButton(answer, role) for answer, role in zip(answers, roles, strict=True)]
        box.setDefaultButton(buttons[0])
        box.setEscapeButton(buttons[-1])
        box.exec()
        return next(
            (a for a, b in zip(answers, buttons, strict=True) if b is box.clickedButton()), answers[-1]
        )


def tell_problems(parent: QWidget, problems: Sequence[Problem], *answers: str) -> str:
    lines = [str(problem) for problem in problems]
    more = [f"And {len(lines) - _MOST_SHOWN:,} more, under Show Details."] * (len(lines) > _MOST_SHOWN)
    room = _ALONE if len(lines) == 1 else _AMONG_OTHERS
    shown = [line if len(line) <= room else f"{line[:room]}…" for line in lines[:_MOST_SHOWN]]
    details = "" if shown == lines else "\n".join(lines[:5000])
    return ask(parent, "\n\n".join(shown + more), *(answers or ("OK",)), details=details)


def choose_files(parent: QWidget, title: str, kind: str, suffixes: Sequence[str]) -> list[Path]:
    patterns = f"{kind} ({' '.join('*' + suffix for suffix in suffixes)});;All files (*)"
    paths = [
        Path(name)
        for name in QFileDialog.getOpenFileNames(parent, title, str(preferences.folder()), patterns)[0]
    ]
    if paths:
        preferences.note_folder(paths[0].parent)
    return paths


def choose_target(parent: QWidget, title: str, name: str, kinds: dict[str, str]) -> Path | None:
    """`kinds` describes each suffix that is allowed. The path that is returned has one of them."""
    filters = {f"{kind} (*{suffix})": suffix for suffix, kind in kinds.items()}
    suggested = preferences.folder() / f"{name}{next(iter(kinds))}"
    chosen, kind = QFileDialog.getSaveFileName(parent, title, str(suggested), ";;".join(filters))
    if not chosen:
        return None
    path = Path(chosen)
    if path.suffix.lower() not in kinds:
        path = path.with_name(path.name + filters.get(kind, next(iter(kinds))))
        if exists(path) and ask(parent, f"{path.name} already exists.", "&Replace it", CANCEL) == CANCEL:
            return None
    preferences.note_folder(path.parent)
    return path


def accept_or_cancel(dialog: QDialog, text: str) -> QDialogButtonBox:
    box = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
    box.button(QDialogButtonBox.StandardButton.Ok).setText(text)
    box.accepted.connect(dialog.accept)
    box.rejected.connect(dialog.reject)
    return box


def allow(box: QDialogButtonBox, allowed: bool) -> None:
    for one in box.buttons():
        if box.buttonRole(one) != QDialogButtonBox.ButtonRole.RejectRole:
            one.setEnabled(allowed)
