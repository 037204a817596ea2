"""What the readers of workbooks share. A damaged file makes them raise anything, which the caller reports."""

import io
import re
import zipfile
from collections.abc import Iterator
from functools import partial

from ccq_desktop.model.limits import MOST_BYTES, SPLIT_IT
from ccq_desktop.model.problems import InputError, refusal
from ccq_desktop.model.result import Progress, Report, Stop, StoppedError

STYLES_LOST = (
    "The workbook's number formats cannot be read, so numbers are read as they are stored: "
    "an ID shown as 007 is 7, and a date is a number."
)
_CHUNK = 1 << 16


def locked(file: str) -> InputError:
    return refusal("This file is protected by a password.", "Open it, and save a copy without one.", file)


def open_zip(data: bytes, file: str) -> zipfile.ZipFile:
    """Python stops unpacking a member at its declared size, so checking those is enough."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    refuse_size(sum(member.file_size for member in archive.infolist()), file)
    return archive


def refuse_size(size: int, file: str, most: int | None = None) -> None:
    if size > (most := most or MOST_BYTES):
        raise refusal(f"This holds {size // 10**6:,} MB, and the most is {most // 10**6} MB.", SPLIT_IT, file)


def chunks(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Iterator[bytes]:
    """An XML part, a piece at a time. No spreadsheet declares entities, which could swell without end."""
    with archive.open(member) as part:
        first = part.read(_CHUNK)
        if b"<!ENTITY" in first.replace(b"\0", b""):
            raise ValueError("entities are declared")
        yield first
        yield from iter(partial(part.read, _CHUNK), b"")


def occurrences(archive: zipfile.ZipFile, member: zipfile.ZipInfo, mark: re.Pattern[bytes]) -> int:
    """A count that is quick, and a little short: it misses a mark that lies across two pieces."""
    return sum(len(mark.findall(chunk)) for chunk in chunks(archive, member))


class Pace:
    """Tells how much of a workbook has been read, and stops when asked."""

    def __init__(self, total: int, progress: Report, stop: Stop) -> None:
        self._total, self._done, self._progress, self._stop = max(1, total), 0, progress, stop

    def advance(self, size: int, title: str) -> None:
        if self._stop():
            raise StoppedError
        self._done += size
        self._progress(Progress(f"Reading {title}", min(1.0, self._done / self._total)))


def local(tag: str) -> str:
    """A name without its namespace, which is all that Strict Open XML changes in what we read."""
    return tag.rpartition("}")[2]
