"""The `ccq` command. It does the window's work with no display, through the same code."""

import io
import os
import sys
from collections.abc import Sequence

from ccq_desktop.cli.arguments import parser
from ccq_desktop.model.problems import InputError
from ccq_desktop.model.result import StoppedError


def main(arguments: Sequence[str] | None = None) -> int:
    """The exit status: 0 with a result, 2 for bad input, 130 if interrupted with nothing to show."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a pipe on Windows would be in a code page
            stream.reconfigure(encoding="utf-8", errors="replace")
    options = parser().parse_args(arguments)
    from ccq_desktop.cli import commands, console

    try:
        getattr(commands, options.command)(options)
        sys.stdout.flush()
    except InputError as error:
        console.tell_problems(error.problems)
        return 2
    except (KeyboardInterrupt, StoppedError):
        return 130
    except BrokenPipeError:  # as after `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0
