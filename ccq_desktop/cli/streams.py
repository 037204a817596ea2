"""Standard output and error that never interrupt the work, as they would after `| head`."""

import errno
import io
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from pathlib import Path
from typing import TextIO

from ccq_desktop.model.problems import refusal

_READER_HAS_GONE = (errno.EPIPE, errno.ECONNRESET, errno.EINVAL)  # the last is how Windows says it


class SteadyStream(io.TextIOBase):
    """From the first failure on, what is written is dropped."""

    def __init__(self, stream: TextIO | None) -> None:
        self._stream = stream
        self._failure: OSError | None = None
        if isinstance(stream, io.TextIOWrapper):  # a pipe on Windows would be in a code page
            stream.reconfigure(encoding="utf-8", errors="replace")

    def write(self, text: str) -> int:
        self._attempt(lambda stream: stream.write(text))
        return len(text)

    def flush(self) -> None:
        self._attempt(lambda stream: stream.flush())

    def let_go(self) -> None:
        self.flush()
        self._stream = None

    def confirm(self) -> None:
        """Raises `InputError` if something that was wanted is lost, as on a full disk."""
        self.flush()
        if self._failure is not None and self._failure.errno not in _READER_HAS_GONE:
            raise refusal(
                f"The output could not be written. {self._failure.strerror}.", "Send it somewhere else."
            )

    def _attempt(self, step: Callable[[TextIO], object]) -> None:
        if (stream := self._stream) is None:
            return
        try:
            step(stream)
        except OSError as error:
            self._stream, self._failure = None, error
            with (
                suppress(OSError),
                Path(os.devnull).open("wb") as nothing,
            ):  # or Python fails on it again as it ends
                os.dup2(nothing.fileno(), stream.fileno())


@contextmanager
def steady_streams() -> Iterator[SteadyStream]:
    """Gives standard output."""
    output, errors = SteadyStream(sys.stdout), SteadyStream(sys.stderr)
    try:
        with redirect_stdout(output), redirect_stderr(errors):
            yield output
    finally:
        output.let_go()
        errors.let_go()
