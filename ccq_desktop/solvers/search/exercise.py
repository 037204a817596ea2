"""Calling each kernel of the search once, which compiles it or loads it from the cache."""

from ccq_desktop.solvers.search import goal, root
from ccq_desktop.solvers.search.kernels import anneal, branch, couple_sweep, couple_terms, couples
from ccq_desktop.solvers.shared.market import Market


def exercise() -> None:
    market = Market(
        students=[0], choices=[[0]], rankings=[[0]], costs=[1], free=[0], limits=[1], sunk=[0], fixed=(None,)
    )
    node, _ = root.root_node(market, goal.Goal(), 1)
    branch.polish(node, 0, 0)
    branch.dive(branch.Open(0, node), 0, 1, 1)
    anneal.advance(node, anneal.new_walk(node, 0), 0, 1, 1)
    tied = couples.couples_of(node)[0]
    batch = couples.new_batch(tied)
    couple_terms.weigh(tied, batch, 1.0)
    couple_sweep.agree(tied, batch, 1.0)
