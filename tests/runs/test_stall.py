from ccq_desktop.model.result import Progress
from ccq_desktop.runs.stall import Stall


def searching(best, bound=0):
    return Progress("Searching", 0.5, best, bound, finish=print)


def test_only_a_better_allocation_ends_a_stall():
    stall = Stall(100)
    seen = [(searching(9), 101), (searching(9), 110), (searching(9, bound=5), 112), (searching(8), 113)]
    assert [stall.seconds(*each) for each in seen] == [0, 0, 11, 0]


def test_a_search_that_gained_for_long_is_given_longer():
    stall = Stall(0)
    assert [stall.seconds(searching(9), now) for now in (100, 130, 151)] == [0, 0, 51]


def test_waiting_for_the_compiler_is_no_stall_and_does_not_count():
    stall = Stall(0)
    assert [stall.seconds(Progress("Preparing"), now) for now in (1, 90)] == [0, 0]
    assert [stall.seconds(searching(9), now) for now in (91, 102)] == [0, 11]
