"""Corrections that the user made to an import, kept for next term's files of the same shape."""

import hashlib
import json
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any

from ccq_desktop.files.atomic import write_atomically
from ccq_desktop.files.layouts.catalogue import OWNERS_IN_HEADER
from ccq_desktop.files.layouts.reading import Correction, Reading, Role, Use
from ccq_desktop.files.layouts.standard import squeezed
from ccq_desktop.files.sheet import Sheet, column_letter
from ccq_desktop.folders import user_data
from ccq_desktop.model.problems import InputError

_KEPT = 200


def recall(uncorrected: Sequence[Reading]) -> dict[Sheet, Correction]:
    stored, found = _load(), {}
    for reading, key in zip(uncorrected, _keys(uncorrected), strict=True):
        with suppress(KeyError, TypeError, ValueError, AttributeError):
            entry, view = stored[key], reading.view
            there = {squeezed(cell) for row in view.sheet.rows[:20] for cell in row}
            there.update(column_letter(column).casefold() for column in range(view.width))
            columns = {name: Use(use) for name, use in entry["columns"].items() if squeezed(name) in there}
            found[view.sheet] = Correction(
                **entry | {"role": entry["role"] and Role(entry["role"]), "columns": columns}
            )
    return found


def remember(uncorrected: Sequence[Reading], corrections: Mapping[Sheet, Correction]) -> None:
    stored = _load()
    for reading, key in zip(uncorrected, _keys(uncorrected), strict=True):
        stored.pop(key, None)
        if (correction := corrections.get(reading.view.sheet, Correction())) != Correction():
            stored[key] = asdict(correction)
    with suppress(OSError, InputError):  # a convenience, which must not stop an import
        _path().parent.mkdir(parents=True, exist_ok=True)
        write_atomically(_path(), json.dumps(dict(list(stored.items())[-_KEPT:])).encode())


def _keys(readings: Sequence[Reading]) -> list[str]:
    """A digest of the headers that stay from term to term. Sheets of one shape are told apart by name."""

    def shape(reading: Reading) -> list[str]:
        changing = reading.layout in (*OWNERS_IN_HEADER, "grid")
        kept = zip(reading.view.headers, reading.uses, strict=True)
        return [squeezed(header) for header, use in kept if not (changing and use in (Use.CHOICE, Use.SKIP))]

    shapes = [shape(reading) for reading in readings]
    names = [re.sub(r"[\d\W]+", "", reading.view.sheet.title.casefold()) for reading in readings]
    return [
        hashlib.sha256(
            json.dumps([own, name * (shapes.count(own) > 1 or sum(map(bool, own)) < 2)]).encode()
        ).hexdigest()
        for own, name in zip(shapes, names, strict=True)
    ]


def _path() -> Path:
    return user_data() / "imports.json"


def _load() -> dict[str, Any]:
    try:
        return dict(json.loads(_path().read_bytes()))
    except (OSError, ValueError, TypeError):
        return {}
