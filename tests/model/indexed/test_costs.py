from ccq_desktop.model.indexed.costs import function_costs


def test_a_course_of_capacity_0_is_the_dearest_if_anyone_applied():
    assert function_costs("linear", [9, 1, 0, 2], [3, 0, 0, 2]) == [2, 3, 0, 1]
