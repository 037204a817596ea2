"""Raising the couple bound of one node, a slice of work at a time."""

from collections.abc import Iterator

from ccq_desktop.solvers.search.kernels.couple_sweep import agree
from ccq_desktop.solvers.search.kernels.couple_terms import weigh
from ccq_desktop.solvers.search.kernels.couples import couples_of
from ccq_desktop.solvers.search.kernels.node import Node, typical_price

# Only the cold end of a round gives a good bound. Short rounds come first, so that any time limit gets one.
ROUNDS = (8, 30, 120, 480)  # temperatures
_TEMPERATURE = (0.15, 0.002)  # from the start of a round to its end, as shares of the typical price
_SWEEPS = 5  # at each temperature


def ascent(node: Node, effort: int, rounds: tuple[int, ...] = ROUNDS) -> Iterator[int]:
    """The best bound so far, each time that about `effort` weights have been gone through."""
    node = node._replace(lam=node.lam.copy(), mu=node.mu.copy())
    couples = couples_of(node)
    size = len(couples.grids) + int((1 << couples.width[couples.student]).sum()) + len(node.lam)
    hot, cold = (share * typical_price(node) for share in _TEMPERATURE)
    best, was, spent = 0, hot, 0
    for steps in rounds:
        for step in range(steps + 1):
            temperature = hot * (cold / hot) ** (step / steps)
            best, was = max(best, weigh(node, couples, was, temperature)), temperature
            for _ in range(_SWEEPS if step < steps else 0):
                if (spent := spent + size) > effort:
                    yield best
                    spent = size
                agree(node, couples, temperature)
    yield best
