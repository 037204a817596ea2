import pytest

from ccq_desktop.runs.tradeoff import round_budgets


@pytest.mark.parametrize(
    ("least", "most", "budgets"),
    [
        (0, 243, range(0, 243, 50)),
        (0, 1610, range(0, 1610, 200)),
        (0, 2000, range(0, 2000, 250)),
        (0, 4, range(4)),
        (130, 420, [130, *range(150, 420, 50)]),
        (7, 7, []),
    ],
)
def test_budgets_are_round_and_few(least, most, budgets):
    assert sorted(round_budgets(least, most)) == list(budgets)
