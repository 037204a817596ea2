"""Calling each kernel of the search with flows once, which compiles it or loads it."""

import numpy as np

from ccq_desktop.model.indexed.build import build_instance
from ccq_desktop.model.tables.project import Project
from ccq_desktop.model.tables.rows import Course, Student
from ccq_desktop.solvers.flow.kernels.branch import Open, Plan, dive
from ccq_desktop.solvers.flow.kernels.seating import reprice
from ccq_desktop.solvers.flow.pairs import Round, lay_out
from ccq_desktop.solvers.flow.root import network_of, root_of
from ccq_desktop.solvers.flow.terms import Objective, terms_of
from ccq_desktop.solvers.flow.walkers import Annealer, Polisher, Prices


def exercise() -> None:
    instance = build_instance(Project((Student("1", choices=("A",)),), (Course("A"),)))
    p, node, _ = root_of(terms_of(lay_out(instance, Round([()]))), Objective(money=1))
    net, plan, held = network_of(p), Plan(0, 0, 0, True, 1, 1), np.zeros(len(p.course), np.uint8)
    dive(p, Open(0, node), net, 1 << 50, plan)
    reprice(net)
    for walker in (Annealer(p, node, net, Prices(1.0, 1.0), 0), Polisher(p, node, net, 1.0, 0)):
        walker.next_slice(1, 1, 0, held)()
