"""The `ccq` command. It does the window's work with no display, through the same code."""

import gc
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from ccq_desktop.cli import console
from ccq_desktop.cli.arguments import parser
from ccq_desktop.cli.streams import steady_streams
from ccq_desktop.model.problems import InputError
from ccq_desktop.model.result import StoppedError


def main(arguments: Sequence[str] | None = None) -> int:
    """The exit status: 0 with a result, 2 for bad input or lost output, 130 if interrupted with nothing to show."""
    with steady_streams() as output, _rare_collections():
        options = parser().parse_args(arguments)
        from ccq_desktop.cli import commands

        try:
            getattr(commands, options.command)(options)
            output.confirm()
        except InputError as error:
            console.tell_problems(error.problems)
            return 2
        except (KeyboardInterrupt, StoppedError):
            return 130
    return 0


@contextmanager
def _rare_collections() -> Iterator[None]:
    """A large cohort is millions of objects and hardly a cycle: by default, a third of the time goes on looking."""
    usual = gc.get_threshold()
    gc.set_threshold(500_000, *usual[1:])
    try:
        yield
    finally:
        gc.set_threshold(*usual)
