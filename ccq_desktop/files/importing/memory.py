"""Corrections that the user made to an import, kept for next term's files of the same shape."""

import hashlib
import json
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from ccq_desktop.files.atomic import write_atomically
from ccq_desktop.files.importing.pile import named_columns
from ccq_desktop.files.layouts.catalogue import NAMES_IN_HEADER
from ccq_desktop.files.layouts.reading import LASTING, Correction, Reading, Role, Use
from ccq_desktop.files.layouts.standard import squeezed
from ccq_desktop.files.layouts.view import NO_HEADER, View
from ccq_desktop.files.sheet import Sheet
from ccq_desktop.folders import user_data
from ccq_desktop.model.problems import InputError

_KEPT = 200


def recall(uncorrected: Sequence[Reading]) -> dict[Sheet, Correction]:
    stored, found = _load(), {}
    for reading, key in zip(uncorrected, _keys(uncorrected), strict=True):
        with suppress(KeyError, TypeError, ValueError, AttributeError):
            entry, view = (
                stored[key if key in stored or not stored else _other_key(reading, uncorrected, stored)],
                reading.view,
            )
            there = {squeezed(cell) for row in view.sheet.rows[:20] for cell in row}
            there.update(view.letter(column).casefold() for column in range(view.width))
            columns = {
                name: Use(use)
                for name, use in entry["columns"].items()
                if squeezed(name) in there or named_columns(view, name)
            }
            role, scale = entry["role"] and Role(entry["role"]), tuple(entry.get("scale", ()))
            found[view.sheet] = Correction(**entry | {"role": role, "columns": columns, "scale": scale})
    return found


def remember(uncorrected: Sequence[Reading], corrections: Mapping[Sheet, Correction]) -> None:
    """All but the answers about this term's rows, such as whether two namesakes are one person."""
    stored = _load()
    for reading, key in zip(uncorrected, _keys(uncorrected), strict=True):
        stored.pop(key, None)
        stored.pop(_other_key(reading, uncorrected, stored), None)
        correction = corrections.get(reading.view.sheet, Correction())
        lasting = {topic: answer for topic, answer in correction.answers.items() if topic in LASTING}
        if (correction := replace(correction, answers=lasting)) != Correction():
            stored[key] = asdict(correction)
    with suppress(OSError, InputError):  # a convenience, which must not stop an import
        _path().parent.mkdir(parents=True, exist_ok=True)
        write_atomically(_path(), json.dumps(dict(list(stored.items())[-_KEPT:])).encode())


def _keys(readings: Sequence[Reading]) -> list[str]:
    """A digest of the headers that stay from term to term. Sheets of one shape are told apart by name."""
    shapes = [_shape(reading) for reading in readings]
    return [_digest(own, one, shapes.count(own) > 1) for own, one in zip(shapes, readings, strict=True)]


def _shape(reading: Reading) -> list[str]:
    changing = reading.layout in NAMES_IN_HEADER
    kept = zip(reading.view.headers, reading.uses, strict=True)
    return [squeezed(header) for header, use in kept if not (changing and use in (Use.CHOICE, Use.SKIP))]


def _other_key(reading: Reading, readings: Sequence[Reading], stored: Mapping[str, object]) -> str:
    """The key under which it is stored if another release, which recognised the sheet otherwise, stored it."""
    view, shapes = reading.view, list[list[str]]([[]])
    for own in (view, *(View(view.sheet, at) for at in (0, NO_HEADER) if at != view.header_row)):
        unrated = [c for c in own.used if not own.is_rated(c) and own.filled(c)]
        for columns in (range(own.width), unrated, sorted({0, *unrated}), [0]):
            shapes.append([squeezed(own.headers[column]) for column in columns if column < own.width])
    taken = set(_keys(readings))
    keys = (_digest(shape, reading, is_shared) for shape in shapes for is_shared in (True, False))
    return next((key for key in keys if key in stored and key not in taken), "")


def _digest(shape: list[str], reading: Reading, is_shared: bool) -> str:
    name = re.sub(r"[\d\W]+", "", reading.view.sheet.title.casefold())
    return hashlib.sha256(
        json.dumps([shape, name * (is_shared or sum(map(bool, shape)) < 2)]).encode()
    ).hexdigest()


def _path() -> Path:
    return user_data() / "imports.json"


def _load() -> dict[str, Any]:
    try:
        return dict(json.loads(_path().read_bytes()))
    except (OSError, ValueError, TypeError):
        return {}
