"""The comparison lets go of what may change, and of nothing else."""

import pytest

from tests.release import held, observe

COMMANDS = observe.recorded("commands")
ELSEWHERE = {"007": "DRA"}


@pytest.mark.parametrize(
    ("method", "key", "change", "is_allowed"),
    [
        ("minsum", "choices_proven", True, True),
        ("minsum", "assignment", ELSEWHERE, True),
        ("minsum", "metrics", {"average_rank": 9}, True),
        ("minsum", "assignment", {"007": ["BIO"]}, False),
        ("minsum", "assignment", {"999": "BIO"}, False),
        ("minsum", "total_cost", 1, False),
        ("minsum", "max_cost", 1, False),
        ("minsum", "status", "feasible", False),
        ("minsum", "fingerprint", "0", False),
        ("minmax", "assignment", ELSEWHERE, False),
        ("stable", "metrics", {"average_rank": 9}, False),
    ],
)
def test_a_change_to_the_json(method, key, change, is_allowed):
    line = f"solve standard.xlsx --method {method} --format json"
    was = COMMANDS[line]
    today = was | {
        "json": was["json"] | {key: was["json"][key] | change if isinstance(change, dict) else change}
    }
    assert (held.differences(held.of_command(line, was), today) == []) == is_allowed


def test_rows_of_the_record_may_be_added_and_not_changed():
    line = "solve standard.xlsx --method minmax --out out.xlsx"
    today = observe.recorded("commands")[line]
    was, record = held.of_command(line, COMMANDS[line]), today["file"]["sheets"]["Record"]
    record["Item"].insert(0, "Ties")
    record["Value"].insert(0, "Draw lots")
    assert held.differences(was, today) == []
    record["Value"][record["Item"].index("Data fingerprint")] = "0"
    assert len(held.differences(was, today)) == 1
