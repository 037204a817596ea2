"""Telling when a search has stopped improving, so that nobody waits for nothing."""

from ccq_desktop.model.result import Progress

_LEAST = 10.0  # seconds
_SHARE = 0.5  # of the time that it took to reach the best so far


class Stall:
    """Follows one search. Where its progress gives no cost, the message itself names what has been reached."""

    def __init__(self, now: float) -> None:
        self._began = self._improved = now
        self._reached: tuple[str, int | None] | None = None

    def seconds(self, update: Progress, now: float) -> int:
        """For how long the cost and the number placed have stood still, or 0 if that is not yet a good while."""
        if update.finish is None:  # it is not searching, and so has nothing to give up
            self._began, self._reached = now, None
            return 0
        if (reached := (update.message, update.best)) != self._reached:
            self._reached, self._improved = reached, now
        quiet = now - self._improved
        return int(quiet) if quiet >= max(_LEAST, _SHARE * (self._improved - self._began)) else 0
