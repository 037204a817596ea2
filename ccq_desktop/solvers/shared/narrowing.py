"""Closing in on the lowest target that can be met, when trying one is a search that may take long."""

from collections.abc import Callable

# Goes on until it has had so many jobs in all. True: the target cannot be met. False: it has ended otherwise.
Probe = Callable[[int], bool | None]

_FIRST_EFFORT = 16  # jobs a probe; multiplied after each round that leaves the target undecided


def narrow(
    impossible: int,
    reached: Callable[[], int],
    probe: Callable[[int], Probe | None],
    is_up: Callable[[], bool],
) -> int:
    """Returns the highest target that is known to be impossible. A probe that succeeds lowers `reached`."""
    effort, ended = _FIRST_EFFORT, set[int]()
    while impossible + 1 < reached() and not is_up():
        tried = set(ended)
        while (target := _next_target(impossible, reached(), tried)) is not None and not is_up():
            if (trial := probe(target)) is None:
                return impossible
            tried.add(target)
            if (verdict := trial(effort)) is not None:
                ended.add(target)
                impossible = target if verdict else impossible
        if tried == ended:  # what is left cannot be decided, which takes rounded prices
            break
        effort *= 4
    return impossible


def _next_target(impossible: int, reached: int, tried: set[int]) -> int | None:
    """Halve the range above the probes that were undecided, and then the range below them."""
    undecided = [target for target in tried if impossible < target < reached]
    for low, high in (
        (max(undecided, default=impossible), reached),
        (impossible, min(undecided, default=reached)),
    ):
        if low + 1 < high:
            return (low + high) // 2
    return None
