"""Whatever a walk gives is lawful and has the value that it claims, by the checker."""

import pytest

from ccq_desktop.analysis.checker import check
from ccq_desktop.model.indexed.build import build_instance
from ccq_desktop.model.settings import Settings
from ccq_desktop.solvers.flow.goals import layout_for
from ccq_desktop.solvers.flow.kernels.arrays import NEVER
from ccq_desktop.solvers.flow.root import network_of, root_of
from ccq_desktop.solvers.flow.start import first_seating
from ccq_desktop.solvers.flow.terms import Objective, terms_of
from ccq_desktop.solvers.flow.walkers import Annealer, Polisher, Prices
from tests.support.office import Office


@pytest.mark.parametrize(("students", "courses"), [(40, 8), (150, 70)])  # the second needs two words of bits
def test_walks_give_only_lawful_seatings(students, courses):
    given = {Annealer: 0, Polisher: 0}
    for seed in range(30):
        instance = build_instance(Office(seed, students=students, courses=courses).project)
        terms = terms_of(layout_for(instance, Settings()))
        if (start := first_seating(terms)) is None:
            continue
        terms = terms.placing(start.without, start.unfilled)
        p, node, scale = root_of(terms, Objective(money=1))
        net, price = network_of(p), float(max(1, p.seat.max()))
        for walker in (
            Annealer(p, node, net, Prices(price, price), seed),
            Polisher(p, node, net, price, seed),
        ):
            for _ in range(3):
                value, held = walker.next_slice(2, 30_000, NEVER, start.held)()
                if value < NEVER:
                    found = check(instance, terms.layout.seats(held))
                    assert not any((*found.envy, *found.breaches, *found.misplaced, *found.over_limit))
                    assert found.total_cost == scale.to_value(value)
                    assert terms.allows(terms.tally(held))
                    given[type(walker)] += 1
    assert min(given.values()) >= 20
