"""What is remembered between launches: the layout, recent projects and the last folder."""

import os
from pathlib import Path

from PySide6.QtCore import QByteArray, QDir, QSettings, QStandardPaths

from ccq_desktop.folders import user_data

_MOST_RECENT = 8


def _store() -> QSettings:
    return QSettings(str(user_data() / "preferences.ini"), QSettings.Format.IniFormat)


def layout(key: str) -> QByteArray:
    value = _store().value(f"layout/{key}")
    return value if isinstance(value, QByteArray) else QByteArray()


def keep_layout(key: str, state: QByteArray) -> None:
    _store().setValue(f"layout/{key}", state)


def recent_projects() -> list[Path]:
    return [Path(line) for line in str(_store().value("recent", "")).splitlines()]


def note_recent(path: Path, *, exists: bool = True) -> None:
    paths = [path] * exists + [other for other in recent_projects() if other != path]
    _store().setValue("recent", "\n".join(map(str, paths[:_MOST_RECENT])))


def folder() -> Path:
    documents = QStandardPaths.standardLocations(QStandardPaths.StandardLocation.DocumentsLocation)
    at_first = next(filter(os.path.isdir, documents), QDir.homePath())
    return Path(str(_store().value("folder", at_first)))


def note_folder(path: Path) -> None:
    _store().setValue("folder", str(path))
